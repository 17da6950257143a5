package io.github.serialring.framing.internal;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Status;
import java.util.Arrays;

/** Holds a message until its checksum can be verified. One that outgrows the limit streams on to the sink instead. */
final class PendingMessage {
    private final int maxSize;
    private final int tailSize;
    private byte[] bytes = new byte[256];
    private int length;
    private boolean oversize;

    /** The last {@code tailSize} bytes are always held back, since they may turn out to be framing. */
    PendingMessage(int maxSize, int tailSize) {
        this.maxSize = maxSize;
        this.tailSize = tailSize;
    }

    byte[] bytes() {
        return bytes;
    }

    int length() {
        return length;
    }

    boolean isEmpty() {
        return length == 0 && !oversize;
    }

    void add(byte value, FrameSink sink) {
        makeRoom(1, sink);
        bytes[length++] = value;
    }

    void add(byte[] source, int from, int to, FrameSink sink) {
        for (int at = from; at < to; ) {
            int part = makeRoom(to - at, sink);
            System.arraycopy(source, at, bytes, length, part);
            length += part;
            at += part;
        }
    }

    /** Reports the message without its last {@code stripped} bytes. */
    void end(int stripped, Status status, FrameSink sink) {
        sink.end(bytes, 0, length - stripped, oversize ? Status.OVERSIZE : status, null, null);
        sink.skip(stripped);
        length = 0;
        oversize = false;
    }

    /** Returns how many of the wanted bytes fit now, at least one. */
    private int makeRoom(int wanted, FrameSink sink) {
        int capacity = maxSize + tailSize;
        if (length == capacity) {
            sink.append(bytes, 0, maxSize);
            System.arraycopy(bytes, maxSize, bytes, 0, tailSize);
            length = tailSize;
            oversize = true;
        }
        int part = Math.min(wanted, capacity - length);
        if (length + part > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(capacity, 2L * (length + part)));
        }
        return part;
    }
}
