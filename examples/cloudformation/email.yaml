# Waits until someone follows the link in the approval mail. Without ValidationDomain, the mail would go to
# admin@www.example.com and its like, not to admin@example.com.
AWSTemplateFormatVersion: "2010-09-09"
Description: A certificate that is validated by e-mail

Resources:
  Certificate:
    Type: AWS::CertificateManager::Certificate
    Properties:
      DomainName: www.example.com
      ValidationMethod: EMAIL
      DomainValidationOptions:
        - DomainName: www.example.com
          ValidationDomain: example.com

Outputs:
  CertificateArn:
    Value: !Ref Certificate
