# ingress-nginx in front of an API, with Keyward deciding on every request.
#   kubectl apply -f ingress-nginx.yaml
# Set the host, the namespace "shop" and the services' names, and replace "default" with your space.
#
# Behind a load balancer, list the balancer in the space's gateway.trustedProxies.
# Also use the PROXY protocol, or set use-forwarded-headers and proxy-real-ip-cidr.
#
# What to know about ingress-nginx:
# - It passes on any Upgrade. Turn h2c off in the API's server: after that upgrade, requests would reach it unchecked.
# - The client gets 401 or 403 with nginx's own page, and no rate-limit headers. A spent limit is 403, an outage 500.
# - gateway.requireHttps needs TLS to end at the ingress, not before it.
# - This file routes no self-service. Give /api/v1/api-keys an Ingress of its own, to the admin port and without these
#   annotations.
#
# The tests run nginx with the directives that ingress-nginx makes of these annotations. They do not run a cluster.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: api
  namespace: shop
  annotations:
    # Never /auth or /auth/nginx: through this gateway, a client could tell those routes another method and path.
    nginx.ingress.kubernetes.io/auth-url: http://keyward.shop.svc.cluster.local:8081/v1/spaces/default/auth/ingress-nginx
    # Each of these replaces the client's own header of that name.
    nginx.ingress.kubernetes.io/auth-response-headers: X-Auth-Kind,X-Auth-Owner,X-Auth-Key-Id,X-Auth-Scopes,X-Auth-Denied-Scopes,X-Auth-Plan
    # The answer's headers must fit in one buffer, and hold the key's scopes or a refusal's body.
    nginx.ingress.kubernetes.io/proxy-buffer-size: 32k
    # If Keyward has a KEYWARD_CHECK_TOKEN, name a ConfigMap here whose entry Keyward-Token holds it.
    # nginx.ingress.kubernetes.io/auth-proxy-set-headers: shop/keyward-token
spec:
  ingressClassName: nginx
  rules:
    - host: api.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: api, port: {number: 3000}}
