package io.github.serialring.internal.spool;

import io.github.serialring.internal.buffer.Received;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the backlog in order, remembers how much of it is delivered, and deletes delivered segments. */
public final class SpoolReader {
    /** With the exchanges in flight, these two bound what a killed process delivers again. */
    private static final int MOST_UNSAVED_MESSAGES = 64;

    private static final long MOST_UNSAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Checkpoint checkpoint;
    private final Ledger ledger;
    private final String currentPort;
    private final DamageListener damage;
    private Segment oldest;
    private Segment segment;
    private SegmentScanner scanner;
    private long nextOrdinal;
    /** The ordinal after the last message that {@link #next} gave. */
    private long handedOut;

    private long savedNanos = System.nanoTime();

    private boolean closed;

    SpoolReader(Checkpoint checkpoint, Ledger ledger, Segment first, String port, DamageListener damage)
            throws IOException {
        this.checkpoint = checkpoint;
        this.ledger = ledger;
        this.damage = damage;
        currentPort = port;
        oldest = first;
        segment = first;
        scanner = new SegmentScanner(first, ledger.acknowledged.offset(), port);
        nextOrdinal = ledger.acknowledged.ordinal();
        handedOut = nextOrdinal;
    }

    /** The next message, or null if the reader has caught up. */
    public synchronized @Nullable Received next() throws IOException {
        while (!closed) {
            // Read before the segment's size, which is final once there is a successor.
            Segment following = segment.next;
            long written = ledger.written;
            RecordCodec.Entry entry = scanner.next();
            if (entry != null) {
                passDamageUpTo(segment.id + entry.index());
                handedOut = ++nextOrdinal;

                return entry.content();
            }
            if (following == null) {
                catchUp(written);
                return null;
            }
            passDamageUpTo(following.id);
            SegmentScanner finished = scanner;
            scanner = new SegmentScanner(following, 0, currentPort);
            segment = following;
            finished.close();
        }
        return null;
    }

    /** The place after the last message that {@link #next} gave. */
    public synchronized Position position() {
        return new Position(segment.id, scanner.offset(), nextOrdinal);
    }

    /** Everything before {@code position} has been delivered. */
    public synchronized void acknowledge(Position position) throws IOException {
        if (closed) {
            return;
        }
        ledger.acknowledged = position;
        if (position.segment() != oldest.id) {
            // Saved first, so that a missing segment always means damage.
            checkpoint.saveDelivered(position, true);
            deleteBefore(position.segment());
        } else if (position.ordinal() - checkpoint.delivered().ordinal() >= MOST_UNSAVED_MESSAGES
                || System.nanoTime() - savedNanos >= MOST_UNSAVED_NANOS) {
            saveProgress();
        }
    }

    public synchronized void saveProgress() throws IOException {
        Position acknowledged = ledger.acknowledged;
        if (!closed && !acknowledged.equals(checkpoint.delivered())) {
            checkpoint.saveDelivered(acknowledged, false);
            savedNanos = System.nanoTime();
        }
    }

    synchronized void close() throws IOException {
        try {
            saveProgress();
        } finally {
            closed = true;
            scanner.close();
        }
    }

    /** With nothing outstanding, damage and finished segments need no message behind them to be left behind. */
    private void catchUp(long written) throws IOException {
        long skipped = scanner.takeSkipped();
        if (skipped > 0) {
            report(Math.max(0, written - nextOrdinal), skipped);
            nextOrdinal = Math.max(nextOrdinal, written);
        }
        if (ledger.acknowledged.ordinal() >= handedOut
                && (!ledger.acknowledged.equals(position()) || oldest != segment)) {
            acknowledge(position());
        }
    }

    private void passDamageUpTo(long ordinal) {
        long skipped = scanner.takeSkipped();
        if (skipped > 0 || ordinal > nextOrdinal) {
            report(Math.max(0, ordinal - nextOrdinal), skipped);
        }
        nextOrdinal = Math.max(nextOrdinal, ordinal);
    }

    private void report(long messages, long bytes) {
        damage.damaged(
                "the spool is damaged in or after " + segment.file + ": " + messages + " messages are lost and " + bytes
                        + " bytes were skipped. Check the disk",
                messages,
                bytes);
    }

    private void deleteBefore(long id) throws IOException {
        for (Segment following = oldest.next; following != null && oldest.id < id; following = oldest.next) {
            Files.deleteIfExists(oldest.file);
            ledger.size.addAndGet(-oldest.size);
            oldest = following;
        }
    }
}
