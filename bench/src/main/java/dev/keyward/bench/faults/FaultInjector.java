package dev.keyward.bench.faults;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.FaultyProxy;
import dev.keyward.bench.cluster.NetworkLink;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.faults.Fault.Role;
import dev.keyward.bench.history.Outage;
import java.time.Duration;
import java.util.List;

/** Does a fault, undoes it, and waits for its target to be in service again. */
final class FaultInjector {
    private final Deployment deployment;
    private final Brokers brokers;
    private final Recording recording;

    FaultInjector(Deployment deployment, Recording recording) {
        this.deployment = deployment;
        this.brokers = deployment.brokers();
        this.recording = recording;
    }

    void inject(Fault fault) {
        if (fault.role() == Role.BROKER) {
            brokers.awaitHealthy();
            hitBrokers(fault);
            brokers.awaitHealthy();
        } else {
            NodeProcess node = deployment.nodes(fault.role()).get(fault.index());
            node.process().requireAlive();
            hit(node, fault);
            if (fault.kind() == Fault.Kind.WIPE) {
                Deployment.superviseFirstStart(node);
            }
            node.awaitReady();
        }
    }

    private void hit(NodeProcess node, Fault fault) {
        ChildProcess process = node.process();
        NetworkLink link = brokers.link(node.name());
        List<NodeProcess> cutOff = List.of(node);
        switch (fault.kind()) {
            case KILL -> during(fault, List.of(), process::kill, process::start);
            case WIPE -> during(fault, List.of(), node::wipe, process::start);
            case STOP -> during(fault, List.of(), process::stop, process::start);
            case PAUSE -> during(fault, cutOff, process::pause, process::resume);
            case CUT -> during(fault, cutOff, link::cut, link::heal);
            case DROP ->
                during(fault, cutOff, link::cut, () -> {
                    link.dropConnections();
                    link.heal();
                });
            case CUT_AND_KILL ->
                during(
                        fault,
                        cutOff,
                        () -> {
                            link.cut();
                            process.kill();
                            process.start();
                        },
                        link::heal);
            case ISOLATE, PAUSE_ALL, KILL_ALL -> throw new IllegalArgumentException(fault + " is for brokers");
        }
    }

    private void hitBrokers(Fault fault) {
        List<ChildProcess> all = brokers.processes();
        ChildProcess process = all.get(fault.index());
        NetworkLink quorum = brokers.quorumLink(fault.index());
        List<FaultyProxy> proxies = deployment.nodes().stream()
                .map(node -> brokers.link(node.name()).proxies().get(fault.index()))
                .toList();
        switch (fault.kind()) {
            case KILL -> during(fault, List.of(), process::kill, process::start);
            case WIPE -> during(fault, List.of(), () -> brokers.wipe(fault.index()), process::start);
            case PAUSE -> during(fault, List.of(), process::pause, process::resume);
            case CUT ->
                during(
                        fault,
                        List.of(),
                        () -> proxies.forEach(FaultyProxy::cut),
                        () -> proxies.forEach(FaultyProxy::heal));
            case ISOLATE -> during(fault, List.of(), quorum::cut, quorum::heal);
            case PAUSE_ALL ->
                during(
                        fault,
                        deployment.nodes(),
                        () -> all.forEach(ChildProcess::pause),
                        () -> all.forEach(ChildProcess::resume));
            case KILL_ALL ->
                during(
                        fault,
                        deployment.nodes(),
                        () -> all.forEach(ChildProcess::kill),
                        () -> all.forEach(ChildProcess::start));
            case STOP, DROP, CUT_AND_KILL -> throw new IllegalArgumentException(fault + " is for nodes");
        }
    }

    private void during(Fault fault, List<NodeProcess> cutOff, Runnable begin, Runnable end) {
        begin.run();
        long from = System.currentTimeMillis();
        Await.sleep(Duration.ofMillis(fault.millis()));
        long until = System.currentTimeMillis();
        end.run();
        cutOff.forEach(node -> recording.add(new Outage(node.name(), from, until)));
    }
}
