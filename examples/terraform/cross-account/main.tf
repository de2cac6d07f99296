# The certificate belongs to one account, and the zone to another.
#
#   localacm run --account 111111111111 -- terraform apply

terraform {
  required_providers {
    aws = { source = "hashicorp/aws", version = "~> 6.0" }
  }
}

provider "aws" {
  region              = "us-east-1"
  allowed_account_ids = ["111111111111"]
}

provider "aws" {
  alias  = "dns"
  region = "us-east-1"

  assume_role {
    role_arn = "arn:aws:iam::222222222222:role/dns-admin"
  }
}

resource "aws_route53_zone" "main" {
  provider = aws.dns

  name = "example.com"
}

resource "aws_acm_certificate" "app" {
  domain_name       = "app.example.com"
  validation_method = "DNS"
}

resource "aws_route53_record" "validation" {
  provider = aws.dns
  for_each = { for option in aws_acm_certificate.app.domain_validation_options : option.domain_name => option }

  zone_id = aws_route53_zone.main.zone_id
  name    = each.value.resource_record_name
  type    = each.value.resource_record_type
  records = [each.value.resource_record_value]
  ttl     = 60
}

resource "aws_acm_certificate_validation" "app" {
  certificate_arn         = aws_acm_certificate.app.arn
  validation_record_fqdns = [for record in aws_route53_record.validation : record.fqdn]
}

output "certificate_arn" {
  value = aws_acm_certificate_validation.app.certificate_arn
}
