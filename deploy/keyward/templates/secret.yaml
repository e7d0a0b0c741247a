{{- if not (or .Values.secrets.existingSecret .Values.verifiersOnly) }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace (include "keyward.name" .)).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "keyward.name" . }}
  namespace: {{ .Release.Namespace }}
  labels: {{- include "keyward.labels" . | nindent 4 }}
  annotations:
    # The volumes outlive the release too, and what is sealed in them needs these keys.
    helm.sh/resource-policy: keep
data:
  {{- range list "root-key" "sealing-key" "replay-key" "check-token" }}
  {{ . }}: {{ get $kept . | default (randAlphaNum 64 | b64enc) | quote }}
  {{- end }}
{{- end }}
