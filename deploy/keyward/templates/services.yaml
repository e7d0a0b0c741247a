{{- $name := include "keyward.name" . }}
{{- $services := list (dict "name" "check" "port" 8081 "role" "verifier") }}
{{- if not .Values.verifiersOnly }}{{ $services = append $services (dict "name" "admin" "port" 8080 "role" "api") }}{{ end }}
{{- if .Values.proxy.upstreams }}{{ $services = append $services (dict "name" "proxy" "port" 8000 "role" "verifier") }}{{ end }}
# Names each pod, and lets Prometheus find those that are not ready too.
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-nodes
  namespace: {{ .Release.Namespace }}
  labels: {{- include "keyward.labels" . | nindent 4 }}
    app.kubernetes.io/component: nodes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "keyward.selector" . | nindent 4 }}
  ports:
    - {name: admin, port: 8080, targetPort: admin}
    - {name: check, port: 8081, targetPort: check}
{{- range $services }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-{{ .name }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- include "keyward.labels" $ | nindent 4 }}
spec:
  selector: {{- include "keyward.selector" $ | nindent 4 }}
    app.kubernetes.io/component: {{ ternary "standalone" .role (empty $.Values.kafka.address) }}
  ports:
    - {name: {{ .name }}, port: {{ .port }}, targetPort: {{ .name }}}
{{- end }}
