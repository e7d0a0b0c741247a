# Build the image from the Dockerfile, and push it to a registry of your own.
image:
  repository: keyward
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

kafka:
  # Your brokers, as host:port,host:port. Each role then runs apart. If empty, one pod runs all, with the embedded broker.
  address: ""
  # A Secret with the client settings as kafka.properties. All its keys become files in /etc/keyward/kafka.
  existingSecret: ""

# Runs no registry and no api node, as in a second region. It needs kafka.address.
verifiersOnly: false

# A node's id is this and its pod's name. Give each release that shares a Kafka its own.
region: local

# The admin port as browsers reach it.
publicUrl: ""

secrets:
  # A Secret with root-key and sealing-key for api nodes, replay-key for the proxy, and check-token if that is on.
  # If empty, they are generated once, and outlive upgrades and uninstalls.
  # Tools that only render the chart, such as Argo CD, would generate them anew each time: give those a Secret.
  existingSecret: ""
  # Whether the check routes require the check token.
  checkToken: false

proxy:
  # The addresses of your API. With one or more, verifiers serve the proxy on port 8000.
  upstreams: []
  space: default

tls:
  # A Secret of type kubernetes.io/tls. Every port then speaks HTTPS only.
  existingSecret: ""

# For the Prometheus Operator.
serviceMonitor:
  enabled: false
  alerts: true
  # What your Prometheus selects monitors and rules by.
  labels: {}
  # With TLS: how Prometheus verifies the certificate.
  tlsConfig: {}

# An existing account, such as one with a cloud role for Kafka.
serviceAccountName: ""

# These apply to every pod. A role below may set any of them for itself; maps are merged, and lists are replaced.
pods:
  # More flags of "keyward serve", such as --max-staleness=5m.
  args: []
  # More variables, in Kubernetes' form, such as a KEYWARD_JWT_SECRET from a Secret.
  env: []
  # The heap is two fifths of the limit, up to 1 GiB. A verifier caches keys in the rest.
  resources:
    requests: {cpu: 250m, memory: 1Gi}
    limits: {memory: 1Gi}
  storage:
    size: 10Gi
    # Default: the cluster's.
    className: ""
  # In place of kafka.existingSecret, so that each role can have its own Kafka user.
  kafkaSecret: ""
  annotations: {}
  nodeSelector: {}
  tolerations: []
  # Default: a role's pods prefer different machines.
  affinity: {}

# The one pod, without kafka.address. Its volume holds the only copy of the keys.
standalone:
  resources:
    requests: {cpu: 500m, memory: 2Gi}
    limits: {memory: 2Gi}

registry:
  replicas: 2
api:
  replicas: 2
verifier:
  replicas: 2
