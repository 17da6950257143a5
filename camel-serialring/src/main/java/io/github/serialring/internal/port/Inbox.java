package io.github.serialring.internal.port;

import io.github.serialring.framing.Status;
import io.github.serialring.internal.port.Counters.Event;
import io.github.serialring.ring.AppendResult;
import io.github.serialring.ring.Block;
import io.github.serialring.ring.BlockRing;
import io.github.serialring.ring.Overflow;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A consumer's ring, with the facts about each message and the waiting at both ends. The port's reader puts; one
 * thread polls. A poll copies the message out and frees its blocks at once, so no route ever holds a block.
 */
public final class Inbox {
    private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final String port;
    private final BlockRing ring;
    private final Overflow overflow;
    private final Counters counters;
    /** Indexed by a message's last block, and owned by whoever owns that block. */
    private final Facts[] facts;

    private final Doorbell arrived = new Doorbell();
    private final Doorbell room = new Doorbell();
    private final Putter putter = new Putter();
    private final Taker taker = new Taker();
    private volatile boolean waitingForRoom;
    private volatile @Nullable Deadline closing;

    public Inbox(String port, PortSettings.Ring settings, Counters counters, Numbering numbering) {
        this.port = port;
        this.counters = counters;
        overflow = settings.overflow();
        ring = new BlockRing(settings.blockCount(), settings.blockSize(), overflow);
        facts = new Facts[settings.blockCount()];
        for (int i = 0; i < facts.length; i++) {
            facts[i] = new Facts();
        }
        putter.sequence.set(numbering.lastGiven());
        taker.sequence = numbering.lastKept();
    }

    /** Rings after each read that brought messages. */
    public Doorbell arrived() {
        return arrived;
    }

    /** The oldest message, or null. */
    public @Nullable Received poll() {
        return taker.take();
    }

    /** How many messages wait. */
    public int size() {
        long gone = taker.taken.get() + (overflow == Overflow.DROP_OLDEST ? ring.droppedMessages() : 0);
        return (int) Math.max(0, putter.kept.get() - gone);
    }

    public int blockCount() {
        return ring.blockCount();
    }

    public int usedBlocks() {
        return ring.usedBlocks();
    }

    public Numbering numbering() {
        synchronized (taker) {
            return new Numbering(putter.sequence.get(), taker.sequence);
        }
    }

    /** Empties the ring after a stop has run out of time, and returns how many messages that cost. */
    public long abandon() {
        long messages = 0;
        synchronized (taker) {
            long lastKept = taker.sequence;
            for (Received left = poll(); left != null; left = poll()) {
                counters.add(Fate.ABANDONED, 1, left.body().length);
                messages++;
            }
            taker.sequence = lastKept;
        }
        return messages;
    }

    /** Bounds the wait for room. Messages that find none by then are counted as abandoned. */
    synchronized void closeBy(Deadline deadline) {
        Deadline before = closing;
        closing = before != null && before.nanosLeft() < deadline.nanosLeft() ? before : deadline;
        room.ring();
    }

    boolean blocksTheReader() {
        return overflow == Overflow.WAIT && waitingForRoom;
    }

    void put(Frame frame) {
        putter.put(frame);
    }

    /** Uses up a number for a message that is dropped before the ring. */
    void skipSequence() {
        putter.nextSequence();
    }

    /** Waking the other thread once a read, not once a message, is most of the throughput. */
    void flush() {
        if (putter.unannounced) {
            putter.unannounced = false;
            arrived.ring();
        }
    }

    private static final class Facts {
        long sequence;
        long timestamp;
        Status status = Status.UNCHECKED;

        @Nullable
        String protocol;

        @Nullable
        String type;
    }

    private final class Putter {
        private final AtomicLong sequence = new AtomicLong();
        private final AtomicLong kept = new AtomicLong();
        private final RateLimit warnings = new RateLimit();
        private boolean unannounced;
        private long countedDrops;
        private long countedDropBytes;

        void put(Frame frame) {
            long number = nextSequence();
            AppendResult result = ring.append(frame.bytes, frame.offset, frame.length);
            if (result == AppendResult.FULL) {
                result = appendWhenThereIsRoom(frame);
            }
            if (result == AppendResult.APPENDED) {
                Facts about = facts[Objects.requireNonNull(ring.currentUsing()).index()];
                about.sequence = number;
                about.timestamp = frame.timestamp;
                about.status = frame.status;
                about.protocol = frame.protocol;
                about.type = frame.type;
                kept.setRelease(kept.getPlain() + 1);
                unannounced = true;
            } else if (result != AppendResult.DROPPED) {
                counters.add(result == AppendResult.FULL ? Fate.ABANDONED : Fate.OVERSIZE, 1, frame.length);
            }
            ring.endMessage();
            if (ring.droppedMessages() != countedDrops) {
                countDrops();
            }
        }

        long nextSequence() {
            long number = sequence.getPlain() + 1;
            sequence.setRelease(number);
            return number;
        }

        private AppendResult appendWhenThereIsRoom(Frame frame) {
            if (overflow == Overflow.WAIT && closing == null) {
                counters.add(Event.RING_WAITS, 1);
                warn("reading pauses, and a device without flow control may lose bytes that cannot be counted");
            }
            flush();
            AppendResult result = AppendResult.FULL;
            for (Deadline by = closing; result == AppendResult.FULL && (by == null || !by.passed()); by = closing) {
                waitingForRoom = true;
                result = ring.append(frame.bytes, frame.offset, frame.length);
                if (result == AppendResult.FULL) {
                    room.await(RETRY_NANOS);
                }
            }
            waitingForRoom = false;
            return result;
        }

        private void countDrops() {
            counters.add(Fate.OVERFLOW, ring.droppedMessages() - countedDrops, ring.droppedBytes() - countedDropBytes);
            countedDrops = ring.droppedMessages();
            countedDropBytes = ring.droppedBytes();
            warn("whole messages are being dropped and counted");
        }

        private void warn(String consequence) {
            if (warnings.allows()) {
                LOG.warn(
                        "Port {}: the ring is full, so {}. Speed up the route, raise blockCount or set spoolDirectory",
                        port,
                        consequence);
            }
        }
    }

    private final class Taker {
        private final AtomicLong taken = new AtomicLong();
        private long sequence;

        /** Synchronized only so that {@link Inbox#abandon} can step in for a thread that is stuck in its route. */
        synchronized @Nullable Received take() {
            Block block = ring.nextUsed();
            if (block == null) {
                return null;
            }
            byte[] body = new byte[block.messageLength()];
            int filled = 0;
            while (!block.endsMessage()) {
                block.copyTo(body, filled);
                filled += block.length();
                ring.release(block.index());
                block = Objects.requireNonNull(ring.nextUsed());
            }
            block.copyTo(body, filled);
            Facts about = facts[block.index()];
            long lostBefore = about.sequence - sequence - 1;
            sequence = about.sequence;
            Received message = new Received(
                    port, sequence, about.timestamp, lostBefore, about.status, about.protocol, about.type, body);
            ring.release(block.index());
            taken.setRelease(taken.getPlain() + 1);
            // Waking the reader for every freed block would cost a system call each; its own retry covers a slow route.
            if (waitingForRoom && (overflow != Overflow.WAIT || ring.usedBlocks() <= facts.length / 2)) {
                waitingForRoom = false;
                room.ring();
            }
            return message;
        }
    }
}
