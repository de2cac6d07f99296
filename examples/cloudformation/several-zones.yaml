# Completes by itself. Each name has an option of its own, spelt exactly as on the certificate.
AWSTemplateFormatVersion: "2010-09-09"
Description: One certificate for names in two hosted zones

Parameters:
  ComZoneId:
    Type: AWS::Route53::HostedZone::Id
  NetZoneId:
    Type: AWS::Route53::HostedZone::Id

Resources:
  Certificate:
    Type: AWS::CertificateManager::Certificate
    Properties:
      DomainName: www.example.com
      SubjectAlternativeNames: [www.example.net]
      ValidationMethod: DNS
      DomainValidationOptions:
        - DomainName: www.example.com
          HostedZoneId: !Ref ComZoneId
        - DomainName: www.example.net
          HostedZoneId: !Ref NetZoneId

Outputs:
  CertificateArn:
    Value: !Ref Certificate
