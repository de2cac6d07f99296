# A certificate that waits until someone approves it. See the mail with `localacm mail` in a second terminal.
#
#   localacm run -- terraform apply

terraform {
  required_providers {
    aws = { source = "hashicorp/aws", version = "~> 6.0" }
  }
}

provider "aws" {
  region = "us-east-1"
}

resource "aws_acm_certificate" "shop" {
  domain_name       = "shop.example.com"
  validation_method = "EMAIL"

  # Otherwise the mail goes to admin@shop.example.com and the like, which nobody reads.
  validation_option {
    domain_name       = "shop.example.com"
    validation_domain = "example.com"
  }
}

resource "aws_acm_certificate_validation" "shop" {
  certificate_arn = aws_acm_certificate.shop.arn
}

output "certificate_arn" {
  value = aws_acm_certificate_validation.shop.certificate_arn
}
