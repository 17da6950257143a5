package io.github.serialring;

import io.github.serialring.internal.port.Deadline;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ShutdownStrategy;

/** A component's ports. Each lives as long as an endpoint names it, so that counters outlast a route's restart. */
final class SharedPorts {
    /** How long the application gets, once the JVM is exiting, to begin stopping Camel. */
    private static final int STOP_BEGINS_MILLIS = 2000;

    private static final int UNTIMED_STOP_MILLIS = 3000;

    private final Map<String, WeakReference<SharedPort>> ports = new LinkedHashMap<>();

    synchronized SharedPort get(String key, String name, SerialRingComponent component) {
        ports.values().removeIf(reference -> reference.get() == null);
        WeakReference<SharedPort> known = ports.get(key);
        SharedPort port = known == null ? null : known.get();
        if (port == null) {
            port = new SharedPort(name, component.getCamelContext());
            ports.put(key, new WeakReference<>(port));
        }
        return port;
    }

    synchronized List<SharedPort> inUse() {
        return ports.values().stream()
                .map(WeakReference::get)
                .filter(Objects::nonNull)
                .filter(SharedPort::isInUse)
                .toList();
    }

    /** Runs at JVM exit, before jSerialComm closes every port. If nobody stops Camel, the rings are drained here. */
    void awaitExit(CamelContext context) {
        if (Deadline.inMillis(STOP_BEGINS_MILLIS).await(() -> inUse().isEmpty() || context.isStopping())) {
            stopDeadline(context).await(() -> inUse().isEmpty() || context.isStopped());
        } else {
            inUse().forEach(SharedPort::stopConsumer);
        }
    }

    static Deadline stopDeadline(CamelContext context) {
        ShutdownStrategy strategy = context.getShutdownStrategy();
        // Quarkus's dev mode installs a strategy that has no timeout.
        boolean timed = strategy.getTimeUnit() != null && strategy.getTimeout() > 0;
        return Deadline.inMillis(timed ? strategy.getTimeUnit().toMillis(strategy.getTimeout()) : UNTIMED_STOP_MILLIS);
    }
}
