{{- $name := include "keyward.name" . }}
{{- $tls := .Values.tls.existingSecret }}
{{- range $component := splitList " " (include "keyward.components" .) }}
{{- $pod := mergeOverwrite (deepCopy $.Values.pods) (get $.Values $component) }}
{{- $admin := has $component (list "standalone" "api") }}
{{- $checks := has $component (list "standalone" "verifier") }}
{{- $proxy := and $checks $.Values.proxy.upstreams }}
{{- $kafkaSecret := $pod.kafkaSecret | default $.Values.kafka.existingSecret }}
{{- /* Each role gets only the secrets that it uses. */}}
{{- $secrets := list }}
{{- if $admin }}{{ $secrets = list "root-key" "sealing-key" }}{{ end }}
{{- if $proxy }}{{ $secrets = append $secrets "replay-key" }}{{ end }}
{{- if and $.Values.secrets.checkToken (or $admin $checks) }}{{ $secrets = append $secrets "check-token" }}{{ end }}
{{- $probed := dict "port" (ternary "check" "admin" (eq $component "verifier")) "scheme" (ternary "HTTP" "HTTPS" (empty $tls)) }}
{{- $selector := set (include "keyward.selector" $ | fromYaml) "app.kubernetes.io/component" $component }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}-{{ $component }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- include "keyward.labels" $ | nindent 4 }}
spec:
  serviceName: {{ $name }}-nodes
  replicas: {{ $pod.replicas | default 1 }}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- toYaml $selector | nindent 8 }}
      annotations: {{- toYaml $pod.annotations | nindent 8 }}
    spec:
      {{- with $.Values.serviceAccountName }}
      serviceAccountName: {{ . | quote }}
      {{- end }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      imagePullSecrets: {{- toYaml $.Values.imagePullSecrets | nindent 8 }}
      # A verifier that is killed before it has left the fleet leaves writes unconfirmed.
      terminationGracePeriodSeconds: 90
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      nodeSelector: {{- toYaml $pod.nodeSelector | nindent 8 }}
      tolerations: {{- toYaml $pod.tolerations | nindent 8 }}
      affinity:
        {{- if $pod.affinity }}
        {{- toYaml $pod.affinity | nindent 8 }}
        {{- else }}
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {{- toYaml $selector | nindent 20 }}
        {{- end }}
      containers:
        - name: keyward
          image: {{ printf "%s:%s" $.Values.image.repository ($.Values.image.tag | default $.Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args:
            - serve
            - --log-format=json
            - --region={{ $.Values.region }}
            - --node-id={{ $.Values.region }}-$(POD_NAME)
            {{- with $.Values.kafka.address }}
            - --roles={{ $component }}
            - {{ printf "--kafka=%s" . | quote }}
            {{- end }}
            {{- if and $admin $.Values.publicUrl }}
            - {{ printf "--public-url=%s" $.Values.publicUrl | quote }}
            {{- end }}
            {{- if $proxy }}
            - {{ printf "--proxy-space=%s" $.Values.proxy.space | quote }}
            {{- range $.Values.proxy.upstreams }}
            - {{ printf "--upstream=%s" . | quote }}
            {{- end }}
            {{- end }}
            {{- if $tls }}
            - --tls-cert=/etc/keyward/tls/tls.crt
            - --tls-key=/etc/keyward/tls/tls.key
            {{- end }}
            {{- range $pod.args }}
            - {{ . | quote }}
            {{- end }}
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            {{- range $secrets }}
            - {name: KEYWARD_{{ upper . | replace "-" "_" }}_FILE, value: /etc/keyward/secrets/{{ . }}}
            {{- end }}
            {{- /* These also serve commands that are run in the pod. */}}
            {{- if $admin }}
            - {name: KEYWARD_ADMIN_KEY_FILE, value: /etc/keyward/secrets/root-key}
            {{- end }}
            {{- if $kafkaSecret }}
            - {name: KEYWARD_KAFKA_CONFIG, value: /etc/keyward/kafka/kafka.properties}
            {{- end }}
            {{- with $pod.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            {{- if ne $component "verifier" }}
            - {name: admin, containerPort: 8080}
            {{- end }}
            {{- if $checks }}
            - {name: check, containerPort: 8081}
            {{- end }}
            {{- if $proxy }}
            - {name: proxy, containerPort: 8000}
            {{- end }}
          startupProbe:
            httpGet: {{ merge (dict "path" "/healthz") $probed | toJson }}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 450
          # An outage of Kafka does not fail this one, so it restarts no verifier that still answers.
          livenessProbe:
            httpGet: {{ merge (dict "path" "/healthz") $probed | toJson }}
            timeoutSeconds: 5
            failureThreshold: 12
          readinessProbe:
            httpGet: {{ merge (dict "path" "/readyz") $probed | toJson }}
            periodSeconds: 3
            timeoutSeconds: 3
          # Services go on sending requests for a moment after a pod is told to stop.
          lifecycle:
            preStop: {exec: {command: [sleep, "5"]}}
          resources: {{- toYaml $pod.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            {{- if $secrets }}
            - {name: secrets, mountPath: /etc/keyward/secrets, readOnly: true}
            {{- end }}
            {{- if $kafkaSecret }}
            - {name: kafka, mountPath: /etc/keyward/kafka, readOnly: true}
            {{- end }}
            {{- if $tls }}
            - {name: tls, mountPath: /etc/keyward/tls, readOnly: true}
            {{- end }}
      volumes:
        {{- if $secrets }}
        - name: secrets
          secret:
            secretName: {{ include "keyward.secret" $ | quote }}
            defaultMode: 288 # 0440
            items:
              {{- range $secrets }}
              - {key: {{ . }}, path: {{ . }}}
              {{- end }}
        {{- end }}
        {{- with $kafkaSecret }}
        - name: kafka
          secret: {secretName: {{ . | quote }}, defaultMode: 288}
        {{- end }}
        {{- with $tls }}
        - name: tls
          secret: {secretName: {{ . | quote }}, defaultMode: 288}
        {{- end }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $pod.storage.className }}
        storageClassName: {{ . | quote }}
        {{- end }}
        resources:
          requests: {storage: {{ $pod.storage.size }}}
{{- if gt (int $pod.replicas) 1 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}-{{ $component }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- include "keyward.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
{{- end }}
{{- end }}
