# Written as real repositories are, with each way of reading a value that a placeholder has to survive.
provider "aws" {
  region = "eu-west-1"
  default_tags {
    tags = { team = "web" }
  }
}

data "aws_availability_zones" "all" {
  exclude_names = ["eu-west-1b"]
}

data "aws_ami" "base" {
  most_recent = true
  filter {
    name   = "name"
    values = ["debian-*"]
  }
}

data "aws_iam_policy_document" "read" {
  source_policy_documents = [jsonencode({ Statement = { Sid = "Old", Effect = "Deny", Action = "*" } })]
  statement {
    actions   = ["s3:GetObject"]
    resources = ["${aws_s3_bucket.site.arn}/&{aws:username}"]
    principals {
      type        = "Service"
      identifiers = ["cloudfront.amazonaws.com"]
    }
    condition {
      test     = "StringEquals"
      variable = "aws:SourceVpc"
      values   = ["a", "b"]
    }
  }
}

resource "aws_vpc" "main" {
  cidr_block                       = "10.0.0.0/16"
  assign_generated_ipv6_cidr_block = true
  tags                             = { Name = "main" }
}

resource "aws_subnet" "public" {
  count             = 2
  vpc_id            = aws_vpc.main.id
  availability_zone = data.aws_availability_zones.all.names[count.index]
  ipv6_cidr_block   = cidrsubnet(aws_vpc.main.ipv6_cidr_block, 8, count.index)
}

resource "aws_security_group" "web" {
  dynamic "ingress" {
    for_each = [80, 443]
    content {
      from_port = ingress.value
      to_port   = ingress.value
      protocol  = "tcp"
    }
  }
  egress = []
}

resource "aws_instance" "web" {
  for_each = toset(["a", "b"])
  ami      = data.aws_ami.base.id
  user_data = <<-EOT
    resource "aws_not_a_resource" "x" {
    ${aws_s3_bucket.logs.bucket}
  EOT
  lifecycle {
    ignore_changes = [ami]
  }
}

resource "aws_s3_bucket" "site" {
  bucket = "site"
}

resource "aws_s3_bucket" "logs" {
  bucket_prefix = "logs-"
  region        = "us-west-2"
}

resource "aws_iam_role" "cluster" {
  name = "cluster"
}

resource "aws_eks_cluster" "main" {
  name     = "main"
  role_arn = aws_iam_role.cluster.arn
  vpc_config {
    subnet_ids = aws_subnet.public[*].id
  }
}

resource "aws_wafv2_web_acl" "edge" {
  rule {
    name = "geo"
    statement {
      not_statement {
        statement {
          geo_match_statement {
            country_codes = ["NO"]
          }
        }
      }
    }
  }
  rule {
    name = "rate"
    statement {
      rate_based_statement {
        limit = 100
      }
    }
  }
}

resource "aws_s3tables_table" "events" {
  encryption_configuration = { sse_algorithm = "AES256", kms_key_arn = null }
}

output "values" {
  value = {
    zones     = data.aws_availability_zones.all.names
    ami       = data.aws_ami.base.id
    policy    = jsondecode(data.aws_iam_policy_document.read.json)
    vpc       = aws_vpc.main.arn
    tags      = aws_vpc.main.tags_all
    subnets   = aws_subnet.public.*.id
    addresses = [for instance in aws_instance.web : instance.private_ip]
    volume    = aws_instance.web["a"].root_block_device[0].volume_id
    site      = [aws_s3_bucket.site.id, aws_s3_bucket.site.region]
    logs      = [aws_s3_bucket.logs.bucket, aws_s3_bucket.logs.arn, aws_s3_bucket.logs.region]
    role      = aws_iam_role.cluster.arn
    issuer    = aws_eks_cluster.main.identity[0].oidc[0].issuer
    authority = base64decode(aws_eks_cluster.main.certificate_authority[0].data)
    group     = aws_eks_cluster.main.vpc_config[0].cluster_security_group_id
  }
}
