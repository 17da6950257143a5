package io.github.serialring;

import io.github.serialring.internal.port.Received;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** Puts what was read into Camel messages. */
final class Messages {
    private Messages() {}

    static Message create(Exchange exchange, Received received, @Nullable Charset encoding) {
        Message message = new ReceivedMessage(exchange, received);
        message.setBody(bodyOf(received, encoding));
        return message;
    }

    /** For a message that exists already. */
    static void fill(Message message, Received received, @Nullable Charset encoding) {
        message.setBody(bodyOf(received, encoding));
        putHeaders(message.getHeaders(), received);
    }

    /** A batch has the port, number and time of its first message. */
    static void fillBatch(Message message, Received first, List<Message> batch) {
        message.setBody(batch);
        putOrigin(message.getHeaders(), first);
    }

    static void putHeaders(Map<String, Object> headers, Received received) {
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
