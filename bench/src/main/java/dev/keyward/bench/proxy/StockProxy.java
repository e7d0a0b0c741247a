package dev.keyward.bench.proxy;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.MeasuredServer;
import io.undertow.Undertow;
import io.undertow.server.handlers.proxy.LoadBalancingProxyClient;
import io.undertow.server.handlers.proxy.ProxyHandler;
import java.net.URI;
import java.util.List;

/** The other way to build the proxy: Undertow's own handler and pool. It checks nothing, so it shows that way's limit. */
public final class StockProxy {
    private StockProxy() {}

    static MeasuredServer start(Workspace lab, int apiPort) {
        int port = Ports.next();
        ChildProcess process = lab.java(
                "stock-proxy",
                List.of("-XX:ActiveProcessorCount=1"),
                StockProxy.class.getName(),
                List.of(Integer.toString(port), "http://" + Ports.HOST + ":" + apiPort));
        process.start();
        return new MeasuredServer("Undertow's own proxy, with no check", port, List.of(process)).awaitAnswering();
    }

    public static void main(String[] arguments) {
        LoadBalancingProxyClient client = new LoadBalancingProxyClient()
                .setConnectionsPerThread(256)
                .setSoftMaxConnectionsPerThread(256)
                .addHost(URI.create(arguments[1]));
        Undertow.builder()
                .setIoThreads(1)
                .addHttpListener(
                        Integer.parseInt(arguments[0]),
                        Ports.HOST,
                        ProxyHandler.builder().setProxyClient(client).build())
                .build()
                .start();
    }
}
