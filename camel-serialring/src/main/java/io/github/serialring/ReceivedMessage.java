package io.github.serialring;

import io.github.serialring.internal.buffer.Received;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.PooledExchange;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;

/**
 * What was read, as a Camel message. It builds its headers when they are first used, as Camel's JMS message does: Camel
 * keeps headers in a sorted map, and filling it costs more than reading and framing the message.
 */
final class ReceivedMessage extends DefaultMessage {
    private @Nullable Received received;

    ReceivedMessage(Exchange exchange, Received received, @Nullable Charset encoding) {
        super(exchange);
        this.received = received;
        setBody(bodyOf(received, encoding));
    }

    /** For a message that exists already. */
    static void fill(Message message, Received received, @Nullable Charset encoding) {
        // These would describe an earlier message, such as the one that prompted a request.
        message.removeHeaders("CamelSerialRing*");
        message.setBody(bodyOf(received, encoding));
        putHeaders(message.getHeaders(), received);
    }

    /** With {@code batched} the body is a list of messages, and the headers say the port, number and time of its first. */
    static void setOn(Exchange exchange, List<Received> messages, boolean batched, @Nullable Charset encoding) {
        if (batched) {
            List<Message> batch = new ArrayList<>(messages.size());
            messages.forEach(received -> batch.add(new ReceivedMessage(exchange, received, encoding)));
            exchange.getIn().setBody(batch);
            putOrigin(exchange.getIn().getHeaders(), messages.get(0));
        } else if (exchange instanceof PooledExchange) {
            fill(exchange.getIn(), messages.get(0), encoding);
        } else {
            exchange.setIn(new ReceivedMessage(exchange, messages.get(0), encoding));
        }
    }

    @Override
    protected boolean isPopulateHeadersSupported() {
        return true;
    }

    @Override
    protected void populateInitialHeaders(Map<String, Object> headers) {
        if (received != null) {
            putHeaders(headers, received);
        }
    }

    @Override
    public void reset() {
        received = null;
        super.reset();
    }

    private static void putHeaders(Map<String, Object> headers, Received received) {
        putOrigin(headers, received);
        headers.put(SerialRingConstants.STATUS, received.status().label());
        if (received.protocol() != null) {
            headers.put(SerialRingConstants.PROTOCOL, received.protocol());
        }
        if (received.type() != null) {
            headers.put(SerialRingConstants.TYPE, received.type());
        }
        if (received.lostBefore() > 0) {
            headers.put(SerialRingConstants.LOST_BEFORE, received.lostBefore());
        }
    }

    private static void putOrigin(Map<String, Object> headers, Received received) {
        Long timestamp = received.timestamp();
        if (received.sequence() > 0) {
            headers.put(SerialRingConstants.SEQUENCE, received.sequence());
        }
        headers.put(SerialRingConstants.PORT, received.port());
        headers.put(SerialRingConstants.TIMESTAMP, timestamp);
        headers.put(Exchange.MESSAGE_TIMESTAMP, timestamp);
    }

    private static Object bodyOf(Received received, @Nullable Charset encoding) {
        return encoding == null ? received.body() : new String(received.body(), encoding);
    }
}
