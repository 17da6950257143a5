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
    private final SharedPort sharedPort;
    private final AtomicReference<@Nullable Dispatcher> dispatcher = new AtomicReference<>();
    /** Set from the end of intake until the dispatcher is closed. */
    private volatile boolean draining;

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
        if (draining) {
            // A stop was called off after it had ended intake.
            disconnect(SharedPorts.stopDeadline(getEndpoint().getCamelContext()));
        }
        if (dispatcher.get() == null) {
            connect();
        }
        setSuspended(false);
    }

    @Override
    protected void doStop() throws Exception {
        // After a graceful stop has timed out, Camel expects us to be gone at once.
        boolean forced = getEndpoint().getCamelContext().getShutdownStrategy().isTimeoutOccurred();
        disconnect(
                forced
                        ? Deadline.inMillis(0)
                        : SharedPorts.stopDeadline(getEndpoint().getCamelContext()));
        super.doStop();
    }

    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Dispatcher current = dispatcher.get();
        return current == null ? 0 : current.pending();
    }

    /** Drains here, ahead of {@link #doStop}, because the routes that this one sends to are still running. */
    @Override
    public void prepareShutdown(boolean suspendOnly, boolean forced) {
        Dispatcher current = dispatcher.get();
        if (current != null && !suspendOnly && !forced) {
            drain(current, SharedPorts.stopDeadline(getEndpoint().getCamelContext()));
        }
    }

    private void connect() throws Exception {
        draining = false;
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
