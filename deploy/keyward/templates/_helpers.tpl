{{/* Short enough that a role, and the hash that Kubernetes adds for a revision, still fit a label. */}}
{{- define "keyward.name" -}}
{{- $name := ternary .Release.Name (printf "%s-keyward" .Release.Name) (contains "keyward" .Release.Name) -}}
{{- if gt (len $name) 41 -}}
{{- printf "%s-%s" (trunc 32 $name | trimSuffix "-") (sha256sum $name | trunc 8) -}}
{{- else -}}
{{- $name -}}
{{- end -}}
{{- end }}

{{- define "keyward.selector" -}}
app.kubernetes.io/name: keyward
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "keyward.labels" -}}
{{ include "keyward.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* The kinds of pod that run, separated by spaces. It refuses values that contradict each other. */}}
{{- define "keyward.components" -}}
{{- if and .Values.verifiersOnly (not .Values.kafka.address) -}}
{{- fail "verifiersOnly needs kafka.address, the brokers of the home region." -}}
{{- else if and .Values.kafka.existingSecret (not .Values.kafka.address) -}}
{{- fail "kafka.existingSecret needs kafka.address: the embedded broker takes no client settings." -}}
{{- else if and .Values.verifiersOnly (eq .Values.region "local") -}}
{{- fail "verifiersOnly needs a region, so that its verifiers' ids differ from all others." -}}
{{- else if and .Values.verifiersOnly (or .Values.proxy.upstreams .Values.secrets.checkToken) (not .Values.secrets.existingSecret) -}}
{{- fail "verifiersOnly with the proxy or a check token needs secrets.existingSecret, with the home region's replay-key or check-token." -}}
{{- else if .Values.verifiersOnly -}}
verifier
{{- else if .Values.kafka.address -}}
registry api verifier
{{- else -}}
standalone
{{- end -}}
{{- end }}

{{- define "keyward.secret" -}}
{{- .Values.secrets.existingSecret | default (include "keyward.name" .) -}}
{{- end }}
