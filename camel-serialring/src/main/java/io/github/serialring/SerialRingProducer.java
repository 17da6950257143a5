package io.github.serialring;

import io.github.serialring.internal.port.Received;
import io.github.serialring.internal.port.WriteSettings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangeTimedOutException;
import org.apache.camel.ExtendedStartupListener;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.WritableHealthCheckRepository;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Writes each body to the port and, with {@code sync}, replaces it with the reply. */
final class SerialRingProducer extends DefaultProducer {
    private final SharedPort sharedPort;
    private final EndpointOptions options;
    private final HealthCheck healthCheck;
    private boolean joined;

    SerialRingProducer(SerialRingEndpoint endpoint) {
        super(endpoint);
        sharedPort = endpoint.sharedPort();
        options = endpoint.options();
        healthCheck = new PortHealthCheck(sharedPort);
    }

    @Override
    public SerialRingEndpoint getEndpoint() {
        return (SerialRingEndpoint) super.getEndpoint();
    }

    @Override
    public void process(Exchange exchange) throws Exception {
        if (!sharedPort.isOpened()) {
            sharedPort.open(getEndpoint());
        }
        WriteSettings writing = options.writing();
        Message message = exchange.getMessage();
        byte[] bytes = withSuffix(bytesOf(message), writing.suffix());
        if (!writing.sync()) {
            sharedPort.port().write(bytes, writing);
            return;
        }
        try {
            Received reply = sharedPort.port().request(bytes, writing);
            // These would describe the message that prompted the request, not its reply.
            message.removeHeaders("CamelSerialRing*");
            Messages.fill(message, reply, options.encoding());
        } catch (TimeoutException e) {
            throw new ExchangeTimedOutException(exchange, writing.requestTimeoutMillis(), e.getMessage());
        }
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        CamelContext context = getEndpoint().getCamelContext();
        sharedPort.join(getEndpoint());
        joined = true;
        WritableHealthCheckRepository checks = producerChecks();
        if (checks != null && getEndpoint().getComponent().isHealthCheckProducerEnabled()) {
            checks.addHealthCheck(healthCheck);
        }
        if (context.isStarting()) {
            // Producers start before consumers, and what the device said in between would be nobody's.
            context.addStartupListener(new OpenWhenStarted());
        } else {
            sharedPort.open(getEndpoint());
        }
    }

    @Override
    protected void doStop() throws Exception {
        WritableHealthCheckRepository checks = producerChecks();
        if (checks != null) {
            checks.removeHealthCheck(healthCheck);
        }
        if (joined) {
            joined = false;
            sharedPort.leave(
                    getEndpoint(), SharedPorts.stopDeadline(getEndpoint().getCamelContext()));
        }
        super.doStop();
    }

    private @Nullable WritableHealthCheckRepository producerChecks() {
        return HealthCheckHelper.getHealthCheckRepository(
                getEndpoint().getCamelContext(), "producers", WritableHealthCheckRepository.class);
    }

    private byte[] bytesOf(Message message) throws InvalidPayloadException {
        Charset encoding = options.encoding();
        return encoding != null && message.getBody() instanceof CharSequence text
                ? text.toString().getBytes(encoding)
                : message.getMandatoryBody(byte[].class);
    }

    private static byte[] withSuffix(byte[] body, byte[] suffix) {
        byte[] whole = Arrays.copyOf(body, body.length + suffix.length);
        System.arraycopy(suffix, 0, whole, body.length, suffix.length);
        return whole;
    }

    private final class OpenWhenStarted implements ExtendedStartupListener {
        @Override
        public void onCamelContextStarted(CamelContext context, boolean alreadyStarted) throws IOException {
            if (alreadyStarted) {
                sharedPort.open(getEndpoint());
            }
        }

        @Override
        public void onCamelContextFullyStarted(CamelContext context, boolean alreadyStarted) throws IOException {
            sharedPort.open(getEndpoint());
        }
    }
}
