import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { certificatesIn, describeTerraform, workspace } from "./workspace";

// In the manner of published certificate modules: `count` over the distinct names, and every argument passed, if only as null.
const MODULE = `
  terraform {
    required_providers {
      aws = { source = "hashicorp/aws", version = ">= 6.28", configuration_aliases = [aws.dns] }
    }
  }
  variable "names" {}
  variable "zones" {}
  variable "unset" { default = null }

  locals {
    bases  = distinct([for name in var.names : trimprefix(name, "*.")])
    proofs = distinct([
      for option in try(aws_acm_certificate.this[0].domain_validation_options, []) :
      merge(tomap(option), { domain_name = trimprefix(option.domain_name, "*.") })
    ])
  }
  resource "aws_acm_certificate" "this" {
    count                     = 1
    region                    = var.unset
    domain_name               = var.names[0]
    subject_alternative_names = slice(var.names, 1, length(var.names))
    validation_method         = "DNS"
    key_algorithm             = var.unset
    certificate_authority_arn = var.unset
    tags                      = {}
    options {
      certificate_transparency_logging_preference = "ENABLED"
      export                                      = var.unset
    }
    dynamic "validation_option" {
      for_each = {}
      content {
        domain_name       = validation_option.key
        validation_domain = validation_option.value
      }
    }
    lifecycle { create_before_destroy = true }
  }
  resource "aws_route53_record" "proof" {
    provider        = aws.dns
    count           = length(local.bases)
    zone_id         = var.zones[element(local.proofs, count.index).domain_name]
    name            = element(local.proofs, count.index).resource_record_name
    type            = element(local.proofs, count.index).resource_record_type
    records         = [element(local.proofs, count.index).resource_record_value]
    ttl             = 60
    allow_overwrite = true
  }
  resource "aws_acm_certificate_validation" "this" {
    certificate_arn         = aws_acm_certificate.this[0].arn
    validation_record_fqdns = aws_route53_record.proof[*].fqdn
    timeouts { create = var.unset }
  }`;

const root = (names) => `
  provider "aws" {}
  provider "aws" {
    alias      = "dns"
    access_key = "222222222222"
  }
  resource "aws_route53_zone" "all" {
    provider = aws.dns
    for_each = toset(["example.com", "example.net"])
    name     = each.key
  }
  module "certificate" {
    source    = "./certificate"
    providers = { aws = aws, aws.dns = aws.dns }
    names     = ${JSON.stringify(names)}
    zones     = { for name, zone in aws_route53_zone.all : name => zone.zone_id }
  }`;

describeTerraform("a module that asks for hashicorp/aws", () => {
  test("applies, plans empty, takes more names and destroys", async () => {
    const tf = await workspace(root(["example.com"]));
    mkdirSync(join(tf.folder, "certificate"));
    writeFileSync(join(tf.folder, "certificate", "main.tf"), MODULE);
    await tf.run("init");
    await tf.run("apply");
    expect(await tf.plan()).toEqual({});

    const names = ["example.com", "*.example.com", "example.net"];
    tf.write(root(names));
    await tf.run("apply");
    expect(await certificatesIn(tf.aws)).toMatchObject([
      { Status: "ISSUED", SubjectAlternativeNameSummaries: expect.arrayContaining(names) },
    ]);
    expect(await tf.plan()).toEqual({});
    await tf.run("destroy");
    expect(await certificatesIn(tf.aws)).toEqual([]);
  });
});
