# Completes by itself: a private certificate needs no validation. On AWS, a private CA is charged by the month.
AWSTemplateFormatVersion: "2010-09-09"
Description: A root CA, and a private certificate that ACM can renew from it

Resources:
  Authority:
    Type: AWS::ACMPCA::CertificateAuthority
    Properties:
      Type: ROOT
      KeyAlgorithm: RSA_2048
      SigningAlgorithm: SHA256WITHRSA
      Subject: { CommonName: Example Root CA, Organization: Example }

  RootCertificate:
    Type: AWS::ACMPCA::Certificate
    Properties:
      CertificateAuthorityArn: !Ref Authority
      CertificateSigningRequest: !GetAtt Authority.CertificateSigningRequest
      SigningAlgorithm: SHA256WITHRSA
      TemplateArn: !Sub "arn:${AWS::Partition}:acm-pca:::template/RootCACertificate/V1"
      Validity: { Type: YEARS, Value: 10 }

  Activation:
    Type: AWS::ACMPCA::CertificateAuthorityActivation
    Properties:
      CertificateAuthorityArn: !Ref Authority
      Certificate: !GetAtt RootCertificate.Certificate
      Status: ACTIVE

  RenewalPermission:
    Type: AWS::ACMPCA::Permission
    Properties:
      CertificateAuthorityArn: !Ref Authority
      Principal: acm.amazonaws.com
      Actions: [IssueCertificate, GetCertificate, ListPermissions]

  Certificate:
    Type: AWS::CertificateManager::Certificate
    DependsOn: Activation # or it is requested while the CA cannot sign
    Properties:
      DomainName: db.internal.example.com
      CertificateAuthorityArn: !Ref Authority

Outputs:
  CertificateArn:
    Value: !Ref Certificate
