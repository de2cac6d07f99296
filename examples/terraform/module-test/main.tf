# A reusable module, with tests in tests/ that really validate its certificate.
#
#   localacm run --fresh --zone example.com --fail-stuck 5s -- terraform test

terraform {
  required_providers {
    aws = { source = "hashicorp/aws", version = "~> 6.0" }
  }
}

variable "zone_name" {
  type = string
}

variable "names" {
  type = list(string)
}

data "aws_route53_zone" "main" {
  name = var.zone_name
}

resource "aws_acm_certificate" "main" {
  domain_name               = var.names[0]
  subject_alternative_names = var.names
  validation_method         = "DNS"

  lifecycle {
    create_before_destroy = true
  }
}

resource "aws_route53_record" "validation" {
  # A wildcard shares the record of its base name.
  for_each = {
    for option in aws_acm_certificate.main.domain_validation_options : trimprefix(option.domain_name, "*.") => option...
  }

  zone_id = data.aws_route53_zone.main.zone_id
  name    = each.value[0].resource_record_name
  type    = each.value[0].resource_record_type
  records = [each.value[0].resource_record_value]
  ttl     = 60
}

resource "aws_acm_certificate_validation" "main" {
  certificate_arn         = aws_acm_certificate.main.arn
  validation_record_fqdns = [for record in aws_route53_record.validation : record.fqdn]
}

output "certificate_arn" {
  value = aws_acm_certificate_validation.main.certificate_arn
}
