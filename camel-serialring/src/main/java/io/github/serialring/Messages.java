package io.github.serialring;

import io.github.serialring.internal.port.Received;
import java.nio.charset.Charset;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** Puts what was read into Camel messages. */
final class Messages {
    private Messages() {}

    static void fill(Message message, Received received, @Nullable Charset encoding) {
        message.setBody(encoding == null ? received.body() : new String(received.body(), encoding));
        setOrigin(message, received);
        message.setHeader(SerialRingConstants.STATUS, received.status().label());
        setOrRemove(message, SerialRingConstants.PROTOCOL, received.protocol());
        setOrRemove(message, SerialRingConstants.TYPE, received.type());
        if (received.lostBefore() > 0) {
            message.setHeader(SerialRingConstants.LOST_BEFORE, received.lostBefore());
        }
    }

    /** A batch has the port, number and time of its first message. */
    static void fillBatch(Message message, Received first, List<Message> batch) {
        message.setBody(batch);
        setOrigin(message, first);
    }

    private static void setOrigin(Message message, Received received) {
        message.setHeader(SerialRingConstants.PORT, received.port());
        if (received.sequence() > 0) {
            message.setHeader(SerialRingConstants.SEQUENCE, received.sequence());
        }
        Long timestamp = received.timestamp();
        message.setHeader(SerialRingConstants.TIMESTAMP, timestamp);
        message.setHeader(Exchange.MESSAGE_TIMESTAMP, timestamp);
    }

    private static void setOrRemove(Message message, String header, @Nullable String value) {
        if (value == null) {
            message.removeHeader(header);
        } else {
            message.setHeader(header, value);
        }
    }
}
