# A certificate from elsewhere. Make the files again and apply again: it is re-imported under the same ARN.
#
#   openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=example.com -keyout key.pem -out certificate.pem
#   localacm run -- terraform apply

terraform {
  required_providers {
    aws = { source = "hashicorp/aws", version = "~> 6.0" }
  }
}

provider "aws" {
  region = "us-east-1"
}

resource "aws_acm_certificate" "imported" {
  certificate_body = file("certificate.pem")
  private_key      = file("key.pem")
}

output "certificate_arn" {
  value = aws_acm_certificate.imported.arn
}
