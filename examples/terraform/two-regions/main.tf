# One name in two regions. The certificates of one account share their validation record, so it is written once.
#
#   localacm run --zone example.com -- terraform apply

terraform {
  required_providers {
    aws = { source = "hashicorp/aws", version = "~> 6.0" }
  }
}

provider "aws" {
  region = "eu-west-1"
}

data "aws_route53_zone" "main" {
  name = "example.com"
}

resource "aws_acm_certificate" "api" {
  for_each = toset(["eu-west-1", "us-east-1"])

  region            = each.key
  domain_name       = "api.example.com"
  validation_method = "DNS"
}

locals {
  record = one(aws_acm_certificate.api["eu-west-1"].domain_validation_options)
}

resource "aws_route53_record" "validation" {
  zone_id = data.aws_route53_zone.main.zone_id
  name    = local.record.resource_record_name
  type    = local.record.resource_record_type
  records = [local.record.resource_record_value]
  ttl     = 60
}

resource "aws_acm_certificate_validation" "api" {
  for_each = aws_acm_certificate.api

  region                  = each.key
  certificate_arn         = each.value.arn
  validation_record_fqdns = [aws_route53_record.validation.fqdn]
}

output "certificate_arns" {
  value = { for region, validation in aws_acm_certificate_validation.api : region => validation.certificate_arn }
}
