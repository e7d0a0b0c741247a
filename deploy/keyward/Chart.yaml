apiVersion: v2
name: keyward
description: A self-hosted API-key registry whose revocations are in force on every verifier when they return
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.27.0-0"
