# Waits until someone adds the record at the domain's DNS host. The stack's events show it, after
# "Content of DNS Record is".
AWSTemplateFormatVersion: "2010-09-09"
Description: A certificate for a domain whose DNS is outside Route 53

Parameters:
  DomainName:
    Type: String
    Default: www.example.com

Resources:
  Certificate:
    Type: AWS::CertificateManager::Certificate
    Properties:
      DomainName: !Ref DomainName
      ValidationMethod: DNS

Outputs:
  CertificateArn:
    Value: !Ref Certificate
