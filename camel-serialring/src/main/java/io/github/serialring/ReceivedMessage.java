package io.github.serialring;

import io.github.serialring.internal.buffer.Received;
import io.github.serialring.internal.port.Settings;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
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

    /** Keeps the request's other headers. Without a reply, as after a broadcast, the body is empty. */
    static void setReply(Exchange exchange, @Nullable Received reply, @Nullable Charset encoding) {
        Message message = exchange.getMessage();
        // These would describe the message that prompted the request.
        message.removeHeaders("CamelSerialRing*");
        if (reply == null) {
            message.setBody(encoding == null ? new byte[0] : "");
            return;
        }
        message.setBody(bodyOf(reply, encoding));
        putHeaders(message.getHeaders(), reply);
        // A message remembers its timestamp once asked, and only a new one forgets.
        if (message.getMessageTimestamp() != reply.timestamp()) {
            Message fresh = new DefaultMessage(exchange);
            fresh.copyFrom(message);
            exchange.setMessage(fresh);
        }
    }

    /**
     * A batch is a list of messages, under the port, number and time of its first. A pooled exchange gets a new message
     * too, since its own would keep the first timestamp.
     */
    static void setOn(Exchange exchange, List<Received> messages, Settings settings) {
        if (settings.delivery().batchSize() == 1) {
            exchange.setIn(new ReceivedMessage(exchange, messages.get(0), settings.encoding()));
            return;
        }
        List<Message> batch = new ArrayList<>(messages.size());
        messages.forEach(received -> batch.add(new ReceivedMessage(exchange, received, settings.encoding())));
        exchange.setIn(new DefaultMessage(exchange));
        exchange.getIn().setBody(batch);
        putOrigin(exchange.getIn().getHeaders(), messages.get(0));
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
