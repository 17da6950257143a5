package io.github.serialring;

import io.github.serialring.internal.delivery.Dispatcher;
import io.github.serialring.internal.delivery.Route;
import io.github.serialring.internal.link.Connector;
import io.github.serialring.internal.link.LinkDecorator;
import io.github.serialring.internal.link.PortAddress;
import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Numbering;
import io.github.serialring.internal.port.Port;
import io.github.serialring.internal.port.PortSettings;
import io.github.serialring.internal.port.PortStatus;
import io.github.serialring.internal.port.Threads;
import io.github.serialring.internal.text.OptionValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** One port and the consumer and producers that use it. It is open from the first of them to the last. */
final class SharedPort {
    /** A start waits this long for the port, so that a route normally begins with it open. */
    private static final int USUAL_OPEN_MILLIS = 1000;

    private static final int REQUIRED_OPEN_MILLIS = 10_000;

    private static final Set<String> RING_OPTIONS = Set.of("blockCount", "blockSize", "overflow");

    private final CamelContext context;
    private final Threads threads;
    private final Port port;
    /** An endpoint is here once for each of its started consumers and producers. */
    private final List<SerialRingEndpoint> users = new CopyOnWriteArrayList<>();

    private volatile @Nullable SerialRingConsumer consumer;
    private volatile @Nullable Dispatcher dispatcher;
    private volatile @Nullable MergedOptions openWith;

    private PortSettings.@Nullable Ring ring;
    private @Nullable PortMonitoring monitoring;
    private Numbering numbering = Numbering.START;

    SharedPort(String name, CamelContext context) {
        this.context = context;
        threads =
                (role, work) -> context.getExecutorServiceManager().newThread("SerialRing[" + name + "]-" + role, work);
        port = new Port(
                name,
                threads,
                () -> users.stream().anyMatch(user -> user.getConfiguration().isSuppressEcho()));
    }

    Port port() {
        return port;
    }

    boolean isInUse() {
        return !users.isEmpty();
    }

    String state() {
        return OptionValues.spelling(port.status().state());
    }

    Map<String, Long> counters() {
        Map<String, Long> values = port.counters().snapshot();
        for (String gauge : Dispatcher.GAUGES) {
            values.put(gauge, 0L);
        }
        Dispatcher current = dispatcher;
        if (current != null) {
            values.putAll(current.gauges());
        }
        return values;
    }

    /** Adds a user's options, without opening the port. */
    synchronized void join(SerialRingEndpoint endpoint) {
        List<SerialRingEndpoint> joined = new ArrayList<>(users);
        joined.add(endpoint);
        PortSettings.Ring wanted = resolve(merge(joined), endpoint).ring();
        if (dispatcher != null
                && !wanted.equals(ring)
                && !Collections.disjoint(endpoint.givenOptions(), RING_OPTIONS)) {
            throw new IllegalArgumentException("The ring of port " + port.name()
                    + " is in use already. Give blockCount, blockSize and overflow on its consumer");
        }
        users.add(endpoint);
        if (monitoring == null) {
            monitoring = new PortMonitoring(this, context);
        }
    }

    /** Opens the port for a user that has joined, or reopens it if that user has brought other options. */
    synchronized void open(SerialRingEndpoint user) throws IOException {
        if (!users.contains(user)) {
            return;
        }
        MergedOptions merged = merge(users);
        if (openWith == null || !merged.sameAs(openWith)) {
            PortSettings settings = resolve(merged, user);
            close(Deadline.inMillis(REQUIRED_OPEN_MILLIS));
            port.start(settings, connector(merged));
            openWith = merged;
        }
        boolean required = user.getConfiguration().isRequirePort() || user.address() instanceof PortAddress.Replay;
        PortStatus status =
                port.awaitFirstAttempt(Deadline.inMillis(required ? REQUIRED_OPEN_MILLIS : USUAL_OPEN_MILLIS));
        if (required && !status.isUp()) {
            // The port stays as it is for its other users, and closes when the last one leaves.
            throw new IOException("Port " + port.name() + " is required, but " + status.detail());
        }
    }

    boolean isOpened() {
        return openWith != null;
    }

    /** Joins, and connects the port to a new ring and dispatcher. */
    synchronized Dispatcher startConsumer(SerialRingConsumer starting, Route route) throws IOException {
        if (consumer != null) {
            throw new IllegalStateException(
                    "Port " + port.name() + " has a consumer already. Read it in one route and multicast from there");
        }
        SerialRingEndpoint endpoint = starting.getEndpoint();
        consumer = starting;
        Dispatcher created = null;
        boolean joined = false;
        try {
            join(endpoint);
            joined = true;
            MergedOptions merged = merge(users);
            if (openWith != null && !merged.sameAs(openWith)) {
                // Nothing that was read with the producers' settings alone may reach the route.
                close(Deadline.inMillis(REQUIRED_OPEN_MILLIS));
            }
            ring = resolve(merged, endpoint).ring();
            created = Dispatcher.create(port, ring, endpoint.options().delivery(), numbering, route, threads);
            dispatcher = created;
            port.attach(created.inbox(), created::report);
            open(endpoint);
            created.start();
            return created;
        } catch (IOException | RuntimeException e) {
            port.detach(Deadline.inMillis(0));
            if (created != null) {
                created.close();
            }
            if (joined) {
                consumerStopped(endpoint, Deadline.inMillis(0));
            }
            consumer = null;
            throw e;
        }
    }

    /** Called once the consumer's inbox is detached. */
    synchronized void consumerStopped(SerialRingEndpoint endpoint, Deadline deadline) {
        Dispatcher stopped = dispatcher;
        if (stopped != null) {
            numbering = stopped.inbox().numbering();
        }
        dispatcher = null;
        consumer = null;
        leave(endpoint, deadline);
        port.setSuspended(false);
    }

    /** The options that a user brought stay in force until the port closes or another joins. */
    synchronized void leave(SerialRingEndpoint endpoint, Deadline deadline) {
        users.remove(endpoint);
        if (users.isEmpty()) {
            close(deadline);
            if (monitoring != null) {
                monitoring.close();
                monitoring = null;
            }
        }
    }

    void stopConsumer() {
        SerialRingConsumer current = consumer;
        if (current != null) {
            current.stop();
        }
    }

    private void close(Deadline deadline) {
        openWith = null;
        port.stop(deadline);
    }

    /** Endpoints that are not started count too: a producer must not write at the default speed for want of its consumer. */
    private MergedOptions merge(List<SerialRingEndpoint> started) {
        List<Endpoint> rivalConsumers = consumer == null
                ? List.of()
                : context.getRoutes().stream().map(route -> route.getEndpoint()).toList();
        List<SerialRingEndpoint> idle = context.getEndpoints().stream()
                .filter(endpoint -> endpoint instanceof SerialRingEndpoint ours && ours.sharedPort() == this)
                .filter(endpoint -> !started.contains(endpoint) && !rivalConsumers.contains(endpoint))
                .map(SerialRingEndpoint.class::cast)
                .toList();
        return MergedOptions.of(started, idle);
    }

    private static PortSettings resolve(MergedOptions merged, SerialRingEndpoint any) {
        return PortOptions.resolve(any.address(), merged.options(), merged.given());
    }

    private Connector connector(MergedOptions merged) {
        Connector plain = Connector.to(
                users.get(0).address(), new Captures(context), merged.options().getReplaySpeed());
        LinkDecorator decorator = context.getRegistry().findSingleByType(LinkDecorator.class);
        return decorator == null ? plain : line -> decorator.decorate(plain.open(line));
    }
}
