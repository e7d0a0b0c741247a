package dev.keyward.api.check;

/** The ways in which gateways ask, each with its route and the headers from which it is told about the client. */
enum GatewayDialect {
    PLAIN("/auth", "X-Forwarded-Method", "X-Forwarded-Uri", "X-Forwarded-Proto"),
    NGINX("/auth/nginx", "X-Forwarded-Method", "X-Forwarded-Uri", "X-Forwarded-Proto"),
    INGRESS_NGINX("/auth/ingress-nginx", "X-Original-Method", "X-Original-URL", "X-Original-URL"),
    ENVOY("/auth/envoy", "the request line", "the request line", "X-Forwarded-Proto");

    final String route;
    final String methodSource;
    final String pathSource;
    final String schemeSource;

    GatewayDialect(String route, String methodSource, String pathSource, String schemeSource) {
        this.route = route;
        this.methodSource = methodSource;
        this.pathSource = pathSource;
        this.schemeSource = schemeSource;
    }

    /** Whether the gateway is nginx's {@code auth_request}, which relays no refusal but 401 and 403. */
    boolean isNginx() {
        return this == NGINX || this == INGRESS_NGINX;
    }
}
