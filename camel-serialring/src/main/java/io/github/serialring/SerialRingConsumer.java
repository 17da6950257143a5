package io.github.serialring;

import io.github.serialring.internal.delivery.Dispatcher;
import io.github.serialring.internal.port.Deadline;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.Processor;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** Ties a route's life to its port: suspending ends intake, and stopping delivers all that has been read. */
final class SerialRingConsumer extends DefaultConsumer implements Suspendable, ShutdownAware {
    /** Camel looks at pending exchanges once a second, so a short drain is waited for here. */
    private static final int QUICK_DRAIN_MILLIS = 200;

    private final SharedPort sharedPort;
    private final AtomicReference<@Nullable Dispatcher> dispatcher = new AtomicReference<>();
    /** Set from the end of intake until the dispatcher is closed. */
    private volatile boolean draining;
    /** Set while Camel waits for this route to become idle. A route policy must not resume it then. */
    private volatile boolean windingDown;

    SerialRingConsumer(SerialRingEndpoint endpoint, Processor processor) {
        super(endpoint, processor);
        sharedPort = endpoint.sharedPort();
    }

    @Override
    public SerialRingEndpoint getEndpoint() {
        return (SerialRingEndpoint) super.getEndpoint();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        if (getEndpoint().getComponent().isHealthCheckConsumerEnabled()) {
            setHealthCheck(new PortHealthCheck(sharedPort));
        }
        connect();
    }

    @Override
    protected void doSuspend() {
        setSuspended(true);
    }

    @Override
    protected void doResume() throws Exception {
        if (windingDown && !timedOut()) {
            return;
        }
        windingDown = false;
        if (draining) {
            // A stop was called off after it had ended intake.
            disconnect(stopDeadline());
        }
        if (dispatcher.get() == null) {
            connect();
        }
        setSuspended(false);
    }

    @Override
    protected void doStop() throws Exception {
        // After a graceful stop has timed out, Camel expects us to be gone at once. Counting must not be cut short.
        boolean interrupted = Thread.interrupted();
        boolean forced =
                timedOut() && (windingDown || getEndpoint().getCamelContext().isStopping());
        disconnect(interrupted || forced ? Deadline.inMillis(0) : stopDeadline());
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        super.doStop();
    }

    /** When all of Camel stops, the drain begins here: once nothing is pending, queues such as seda go unread. */
    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        windingDown = true;
        Dispatcher current = dispatcher.get();
        if (current != null && getEndpoint().getCamelContext().isStopping()) {
            draining = true;
            sharedPort.port().detach(stopDeadline());
            current.drain(Deadline.inMillis(QUICK_DRAIN_MILLIS));
        }
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Dispatcher current = dispatcher.get();
        return current == null ? 0 : current.pending();
    }

    /** Drains ahead of {@link #doStop}, because the routes that this one sends to are still running. */
    @Override
    public void prepareShutdown(boolean suspendOnly, boolean forced) {
        if (suspendOnly) {
            windingDown = false;
        }
        Dispatcher current = dispatcher.get();
        if (current != null && !suspendOnly && !forced) {
            drain(current, stopDeadline());
        }
    }

    private boolean timedOut() {
        return getEndpoint().getCamelContext().getShutdownStrategy().isTimeoutOccurred();
    }

    private Deadline stopDeadline() {
        return SharedPorts.stopDeadline(getEndpoint().getCamelContext());
    }

    private void connect() throws Exception {
        draining = false;
        windingDown = false;
        dispatcher.set(sharedPort.startConsumer(this, new ExchangeSender(this)));
    }

    private void setSuspended(boolean suspended) {
        Dispatcher current = dispatcher.get();
        if (current != null && !draining) {
            sharedPort.port().setSuspended(suspended);
            current.setSuspended(suspended);
        }
    }

    private void drain(Dispatcher current, Deadline deadline) {
        draining = true;
        // A route that stops its own consumer cannot wait for itself.
        Deadline bound = current.isCurrentThread() ? Deadline.inMillis(0) : deadline;
        sharedPort.port().detach(bound);
        current.drain(bound);
    }

    private void disconnect(Deadline deadline) {
        Dispatcher current = dispatcher.getAndSet(null);
        if (current != null) {
            drain(current, deadline);
            current.close();
            sharedPort.consumerStopped(getEndpoint(), deadline);
        }
    }
}
