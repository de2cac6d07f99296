provider "aws" {
  region = "us-east-1"
}

variables {
  zone_name = "example.com"
  names     = ["example.com", "*.example.com"]
}

run "a_wildcard_and_its_base_share_a_record" {
  assert {
    condition     = length(aws_route53_record.validation) == 1
    error_message = "There should be one record."
  }
}

run "the_certificate_is_issued" {
  command = plan

  assert {
    condition     = aws_acm_certificate.main.status == "ISSUED"
    error_message = "The certificate should be issued."
  }
}

run "another_name_gets_another_record" {
  variables {
    names = ["example.com", "*.example.com", "api.eu.example.com"]
  }

  assert {
    condition     = length(aws_route53_record.validation) == 2
    error_message = "There should be two records."
  }
}
