package io.github.serialring.internal.port;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Status;
import io.github.serialring.internal.text.Printable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes whole, bounded, timestamped messages of what a framer reports, and counts the rest. Only a message that is
 * complete and wanted reaches the ring, so noise never evicts a good one. Just those that span reads are copied here.
 */
final class Assembler implements FrameSink {
    private final Outlet outlet;
    private final Counters counters;
    private final PortSettings.Messages settings;
    private final int maxSize;
    private final ReadTimes readTimes;
    private final Frame frame = new Frame();
    private final Harvest harvest;

    /** While false, messages are only searched for a reply. */
    boolean forConsumer = true;

    private byte[] pending = new byte[256];
    private int pendingLength;
    private boolean oversize;
    private long fed;
    private long reported;
    private long uncountedStripped;

    Assembler(Outlet outlet, PortSettings.Messages settings, Harvest harvest) {
        this.outlet = outlet;
        this.settings = settings;
        this.harvest = harvest;
        counters = outlet.counters;
        maxSize = settings.maxMessageSize();
        readTimes = new ReadTimes(2 * Math.min(maxSize, 1 << 15) + 16);
    }

    /** Announces the bytes that the framer is about to get. */
    void expect(int length, long readAt) {
        readTimes.advanceTo(reported);
        readTimes.add(fed, readAt);
        fed += length;
    }

    @Override
    public void append(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        for (int done = 0; done < length; ) {
            if (pendingLength == maxSize) {
                oversize = true;
                endPending(Status.OVERSIZE, null, null, false);
            }
            if (pendingLength == 0) {
                begin();
            }
            int part = Math.min(length - done, maxSize - pendingLength);
            if (pendingLength + part > pending.length) {
                pending = Arrays.copyOf(pending, (int) Math.min(maxSize, 2L * (pendingLength + part)));
            }
            System.arraycopy(bytes, offset + done, pending, pendingLength, part);
            pendingLength += part;
            reported += part;
            done += part;
        }
    }

    @Override
    public void end(Status status, @Nullable String protocol, @Nullable String type) {
        if (pendingLength == 0) {
            begin();
        }
        if (oversize) {
            oversize = false;
            endPending(Status.OVERSIZE, null, null, true);
        } else {
            endPending(status, protocol, type, true);
        }
    }

    @Override
    public void end(
            byte[] bytes, int offset, int length, Status status, @Nullable String protocol, @Nullable String type) {
        if (pendingLength > 0 || length > maxSize) {
            append(bytes, offset, length);
            end(status, protocol, type);
        } else {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            begin();
            reported += length;
            dispose(bytes, offset, length, status, protocol, type, true);
        }
    }

    @Override
    public void skip(int length) {
        reported += length;
        uncountedStripped += length;
    }

    /** Called after each turn of the framer. */
    void flush() {
        if (uncountedStripped != 0) {
            counters.add(Fate.STRIPPED, 0, uncountedStripped);
            uncountedStripped = 0;
        }
        outlet.flush();
    }

    /** Called when a framer is done, in case it kept quiet about some bytes, as a user's own may. */
    void settle() {
        if (pendingLength > 0) {
            end(Status.PARTIAL, null, null);
        }
        if (reported < fed) {
            counters.add(Fate.UNFRAMED, 0, fed - reported);
        } else {
            // A framer that decodes may report more than it was given.
            uncountedStripped -= reported - fed;
        }
        reported = fed;
        flush();
    }

    private void begin() {
        frame.position = reported;
        frame.timestamp = readTimes.advanceTo(reported);
    }

    private void endPending(Status status, @Nullable String protocol, @Nullable String type, boolean last) {
        int length = pendingLength;
        pendingLength = 0;
        dispose(pending, 0, length, status, protocol, type, last);
    }

    private void dispose(
            byte[] bytes,
            int offset,
            int length,
            Status reportedStatus,
            @Nullable String protocol,
            @Nullable String type,
            boolean lastPiece) {
        boolean blank = length == 0 || (reportedStatus == Status.UNFRAMED && onlyLineEnds(bytes, offset, length));
        Status status = blank ? Status.UNFRAMED : reportedStatus;
        if (!blank) {
            harvest.add(status, length);
        }
        if (!status.isValid() && !settings.emitInvalid()) {
            counters.add(blank ? Fate.BLANK : Fate.ofInvalid(status), lastPiece ? 1 : 0, length);
            return;
        }
        frame.bytes = bytes;
        frame.offset = offset;
        frame.length = length;
        frame.status = status;
        frame.protocol = settings.custom() ? Printable.label(protocol) : protocol;
        frame.type = settings.custom() ? Printable.label(type) : type;
        outlet.accept(frame, forConsumer);
    }

    private static boolean onlyLineEnds(byte[] bytes, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            if (bytes[at] != '\r' && bytes[at] != '\n') {
                return false;
            }
        }
        return true;
    }
}
