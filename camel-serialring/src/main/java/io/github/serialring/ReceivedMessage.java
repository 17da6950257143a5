package io.github.serialring;

import io.github.serialring.internal.port.Received;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;

/**
 * A message that builds its headers when they are first used, as Camel's JMS message does. Camel keeps headers in a
 * sorted map, and filling it costs more than reading and framing the message.
 */
final class ReceivedMessage extends DefaultMessage {
    private @Nullable Received received;

    ReceivedMessage(Exchange exchange, Received received) {
        super(exchange);
        this.received = received;
    }

    @Override
    protected boolean isPopulateHeadersSupported() {
        return true;
    }

    @Override
    protected void populateInitialHeaders(Map<String, Object> headers) {
        if (received != null) {
            Messages.putHeaders(headers, received);
        }
    }

    @Override
    public void reset() {
        received = null;
        super.reset();
    }
}
