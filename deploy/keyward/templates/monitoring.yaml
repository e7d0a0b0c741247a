{{- with .Values.serviceMonitor }}
{{- if .enabled }}
{{- $monitor := . }}
{{- $labels := merge (include "keyward.labels" $ | fromYaml) .labels }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "keyward.name" $ }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- toYaml $labels | nindent 4 }}
spec:
  # The alerts look for job="keyward".
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {{- include "keyward.selector" $ | nindent 6 }}
      app.kubernetes.io/component: nodes
  endpoints:
    {{- /* The one pod has both ports, which serve the same metrics. */}}
    {{- range ternary (list "admin") (list "admin" "check") (empty $.Values.kafka.address) }}
    - port: {{ . }}
      interval: 15s
      {{- if $.Values.tls.existingSecret }}
      scheme: https
      tlsConfig: {{- toYaml $monitor.tlsConfig | nindent 8 }}
      {{- end }}
    {{- end }}
{{- if .alerts }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "keyward.name" $ }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- toYaml $labels | nindent 4 }}
spec: {{- $.Files.Get "alerts.yml" | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}
