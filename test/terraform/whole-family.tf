# Every modelled type that HashiCorp's provider can make on the backend. `edited` changes most of them, in place or not.

terraform {
  required_providers {
    aws = { source = "hashicorp/aws" }
  }
}

output "functions" {
  value = [
    provider::aws::arn_build("aws", "acm", "us-east-1", "111111111111", "certificate/a"),
    provider::aws::arn_parse("arn:aws:iam::111111111111:role/a/b"),
    provider::aws::trim_iam_role_path("arn:aws:iam::111111111111:role/a/b"),
    provider::aws::user_agent("module", "1.0", "a comment"),
    provider::aws::user_agent("module", "", ""),
    provider::aws::user_agent("module", "", "a comment"),
    can(provider::aws::user_agent("", "1.0", "")),
  ]
}

variable "edited" {
  default = false
}

provider "aws" {
  region = "us-east-1"
  default_tags {
    tags = { team = var.edited ? "web" : "platform" }
  }
}

data "aws_caller_identity" "current" {}
data "aws_partition" "current" {}
data "aws_region" "current" {}
data "aws_route53_zone" "main" { name = "example.com" }
data "aws_route53_zone" "by_id" { zone_id = "Z1" }

resource "aws_route53_delegation_set" "shared" { reference_name = "shared" }

resource "aws_route53_zone" "public" {
  name              = "Example.org."
  comment           = var.edited ? "edited" : null
  delegation_set_id = aws_route53_delegation_set.shared.id
}

resource "aws_route53_zone" "private" {
  name          = var.edited ? "inside.example.net" : "internal.example.net"
  force_destroy = true
  vpc { vpc_id = "vpc-0123456789abcdef0" }
}

resource "aws_route53_record" "text" {
  zone_id = "Z1"
  name    = "*.Text"
  type    = "TXT"
  ttl     = var.edited ? 60 : 300
  records = ["one", "two words"]
}

resource "aws_route53_record" "weighted" {
  zone_id        = "Z1"
  name           = "weighted.example.com."
  type           = "A"
  ttl            = 60
  records        = [var.edited ? "192.0.2.2" : "192.0.2.1"]
  set_identifier = "blue"
  weighted_routing_policy { weight = 10 }
}

resource "aws_route53_record" "alias" {
  zone_id = "Z1"
  name    = var.edited ? "cdn" : "www"
  type    = "A"
  alias {
    name                   = "D111111abcdef8.cloudfront.net."
    zone_id                = "Z2FDTNDATAQYW2"
    evaluate_target_health = false
  }
}

resource "aws_acm_certificate" "site" {
  domain_name               = "example.com"
  subject_alternative_names = ["*.example.com"]
  validation_method         = "DNS"
  key_algorithm             = "EC_prime256v1"
  tags                      = { name = "site" }
  options { certificate_transparency_logging_preference = var.edited ? "DISABLED" : "ENABLED" }
}

resource "aws_route53_record" "proof" {
  for_each        = { for option in aws_acm_certificate.site.domain_validation_options : option.domain_name => option }
  zone_id         = data.aws_route53_zone.main.zone_id
  name            = each.value.resource_record_name
  type            = each.value.resource_record_type
  records         = [each.value.resource_record_value]
  ttl             = 60
  allow_overwrite = true
}

resource "aws_acm_certificate_validation" "site" {
  certificate_arn         = aws_acm_certificate.site.arn
  validation_record_fqdns = [for record in aws_route53_record.proof : record.fqdn]
}

data "aws_acm_certificate" "site" {
  domain     = "example.com"
  key_types  = ["EC_prime256v1"]
  depends_on = [aws_acm_certificate_validation.site]
}

resource "aws_acm_certificate" "pending" {
  region                    = "eu-west-1"
  domain_name               = "pending.example.net"
  subject_alternative_names = var.edited ? ["more.example.net"] : null
  validation_method         = "DNS"
  options { export = "ENABLED" }
}

resource "aws_acm_certificate" "mailed" {
  domain_name       = "shop.example.net"
  validation_method = "EMAIL"
  validation_option {
    domain_name       = "shop.example.net"
    validation_domain = var.edited ? "shop.example.net" : "example.net"
  }
}

resource "aws_acm_certificate" "imported" {
  certificate_body = file(var.edited ? "second.pem" : "first.pem")
  private_key      = file("key.pem")
}

resource "aws_acmpca_certificate_authority" "root" {
  type                            = "ROOT"
  permanent_deletion_time_in_days = var.edited ? 10 : 7
  certificate_authority_configuration {
    key_algorithm     = "EC_prime256v1"
    signing_algorithm = "SHA256WITHECDSA"
    subject {
      common_name  = "Example Root"
      organization = "Example"
    }
  }
}

resource "aws_acmpca_certificate" "root" {
  certificate_authority_arn   = aws_acmpca_certificate_authority.root.arn
  certificate_signing_request = aws_acmpca_certificate_authority.root.certificate_signing_request
  signing_algorithm           = "SHA256WITHECDSA"
  template_arn                = "arn:aws:acm-pca:::template/RootCACertificate/V1"
  validity {
    type  = "YEARS"
    value = 10
  }
}

resource "aws_acmpca_certificate_authority_certificate" "root" {
  certificate_authority_arn = aws_acmpca_certificate_authority.root.arn
  certificate               = aws_acmpca_certificate.root.certificate
}

resource "aws_acmpca_permission" "renewal" {
  certificate_authority_arn = aws_acmpca_certificate_authority.root.arn
  principal                 = "acm.amazonaws.com"
  actions                   = var.edited ? ["IssueCertificate"] : ["GetCertificate"]
}

resource "aws_acmpca_policy" "shared" {
  resource_arn = aws_acmpca_certificate_authority.root.arn
  policy = jsonencode({
    Version = "2012-10-17"
    Statement = [{
      Effect    = "Allow"
      Principal = { AWS = var.edited ? "222222222222" : "111111111111" }
      Action    = ["acm-pca:GetCertificate"]
      Resource  = aws_acmpca_certificate_authority.root.arn
    }]
  })
}

data "aws_acmpca_certificate_authority" "root" {
  arn = aws_acmpca_certificate_authority_certificate.root.certificate_authority_arn
}

data "aws_acmpca_certificate" "root" {
  arn                       = aws_acmpca_certificate.root.arn
  certificate_authority_arn = aws_acmpca_certificate_authority.root.arn
}

resource "aws_acm_certificate" "private" {
  domain_name               = "service.internal.example.com"
  key_algorithm             = "EC_prime256v1"
  early_renewal_duration    = var.edited ? "P2M" : "P3M"
  certificate_authority_arn = aws_acmpca_certificate_authority_certificate.root.certificate_authority_arn
}

resource "aws_cloudformation_stack" "stack" {
  name       = "stack"
  parameters = { Name = var.edited ? "two.example.com" : "one.example.com" }
  template_body = jsonencode({
    Parameters = { Name = { Type = "String" } }
    Resources  = { Topic = { Type = "AWS::SNS::Topic" } }
    Outputs    = { Name = { Value = { Ref = "Name" } } }
  })
}
