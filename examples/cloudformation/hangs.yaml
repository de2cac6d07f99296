# Hangs, on AWS for 12 hours. The option names example.com, but the certificate is for api.example.com.
# CloudFormation writes a record only where the two are identical, and raises no error where they are not.
# To fix it, change the option's DomainName to api.example.com.
AWSTemplateFormatVersion: "2010-09-09"
Description: A certificate that is never validated

Parameters:
  HostedZoneId:
    Type: AWS::Route53::HostedZone::Id

Resources:
  Certificate:
    Type: AWS::CertificateManager::Certificate
    Properties:
      DomainName: api.example.com
      ValidationMethod: DNS
      DomainValidationOptions:
        - DomainName: example.com
          HostedZoneId: !Ref HostedZoneId
