# Completes by itself. The apex and its wildcard share one validation record, so only the apex gets an option:
# with one for each, Route 53 refuses the second copy of the record and the stack rolls back.
AWSTemplateFormatVersion: "2010-09-09"
Description: A certificate for a domain and all its subdomains

Parameters:
  DomainName:
    Type: String
    Default: example.com
  HostedZoneId:
    Type: AWS::Route53::HostedZone::Id

Resources:
  Certificate:
    Type: AWS::CertificateManager::Certificate
    Properties:
      DomainName: !Ref DomainName
      SubjectAlternativeNames:
        - !Sub "*.${DomainName}"
      ValidationMethod: DNS
      DomainValidationOptions:
        - DomainName: !Ref DomainName
          HostedZoneId: !Ref HostedZoneId

Outputs:
  CertificateArn:
    Value: !Ref Certificate
    Export:
      Name: !Sub "${AWS::StackName}-CertificateArn"
