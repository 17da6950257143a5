package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Counters;
import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Doorbell;
import io.github.serialring.internal.port.Fate;
import io.github.serialring.internal.port.Inbox;
import io.github.serialring.internal.port.Port;
import io.github.serialring.internal.port.RateLimit;
import io.github.serialring.internal.port.Received;
import io.github.serialring.internal.spool.SpoolRecord;
import io.github.serialring.internal.spool.SpoolWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that moves messages from the ring to the spool, so that neither the reader nor the route waits on disk. */
final class Spooler implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Spooler.class);
    private static final int BYTES_PER_WRITE = 64 * 1024;
    private static final int RECORDS_PER_WRITE = 1024;
    private static final int RETRY_MILLIS = 20;
    private static final int IDLE_MILLIS = 1000;

    private final String port;
    private final Counters counters;
    private final Inbox inbox;
    private final SpoolWriter writer;
    private final Doorbell stored;
    private final int syncMillis;
    private final RateLimit warnings = new RateLimit();
    private final List<SpoolRecord> unwritten = new ArrayList<>();

    private @Nullable Deadline syncDue;
    private boolean refused;
    private int recordsPerWrite = RECORDS_PER_WRITE;
    private volatile int unwrittenCount;
    private volatile boolean draining;
    private volatile boolean closed;
    private volatile boolean ended;
    private volatile int abandoned;

    Spooler(Port port, Inbox inbox, SpoolWriter writer, Doorbell stored, int syncMillis) {
        this.port = port.name();
        counters = port.counters();
        this.inbox = inbox;
        this.writer = writer;
        this.stored = stored;
        this.syncMillis = syncMillis;
    }

    @Override
    public void run() {
        try {
            while (!closed && !(draining && pending() == 0)) {
                boolean wrote = write();
                syncIfDue();
                if (!wrote) {
                    Deadline wake = syncDue == null ? Deadline.inMillis(IDLE_MILLIS) : syncDue;
                    inbox.arrived()
                            .await(wake.atMost(refused ? RETRY_MILLIS : IDLE_MILLIS)
                                    .nanosLeft());
                }
            }
        } finally {
            unwritten.forEach(left -> counters.add(Fate.ABANDONED, 1, left.body().length));
            abandoned = unwritten.size();
            ended = true;
            stored.ring();
        }
    }

    /** Messages that are not on disk yet. */
    int pending() {
        return inbox.size() + unwrittenCount;
    }

    boolean ended() {
        return ended;
    }

    void beginDrain() {
        draining = true;
        inbox.arrived().ring();
    }

    /** Returns how many messages never reached the spool. */
    long close(Deadline deadline) {
        closed = true;
        inbox.arrived().ring();
        deadline.await(this::ended);
        return abandoned + inbox.abandon();
    }

    private boolean write() {
        try {
            if (unwritten.isEmpty()) {
                gather();
            }
            if (unwritten.isEmpty()) {
                return false;
            }
            List<SpoolRecord> written = unwritten.subList(
                    0, writer.append(unwritten.subList(0, Math.min(recordsPerWrite, unwritten.size()))));
            if (written.isEmpty()) {
                noteRefusal("has reached spoolMaxSize");
                return false;
            }
            noteWritten(written);
            written.clear();
            unwrittenCount = unwritten.size();
            return true;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // A nearly full disk may still take less.
            recordsPerWrite = Math.max(1, Math.min(recordsPerWrite, unwritten.size()) / 2);
            noteRefusal("cannot be written (" + e + ")");
            return false;
        }
    }

    private void gather() {

        for (int bytes = 0; bytes < BYTES_PER_WRITE && unwritten.size() < RECORDS_PER_WRITE; ) {
            Received message = inbox.poll();
            if (message == null) {
                break;
            }
            unwritten.add(SpooledForm.toRecord(message));
            bytes += message.body().length;
        }
        unwrittenCount = unwritten.size();
    }

    private void noteWritten(List<SpoolRecord> written) {
        long bytes = 0;
        for (SpoolRecord one : written) {
            bytes += one.body().length;
        }
        counters.add(Fate.SPOOLED, written.size(), bytes);
        refused = false;
        recordsPerWrite = Math.min(RECORDS_PER_WRITE, 2 * recordsPerWrite);
        if (syncDue == null) {
            syncDue = Deadline.inMillis(syncMillis);
        }
        stored.ring();
    }

    private void noteRefusal(String why) {
        refused = true;
        // The dispatcher may be able to delete a delivered segment.
        stored.ring();
        if (warnings.allows()) {
            LOG.warn("Port {}: the spool {}. New messages wait in the ring until there is room", port, why);
        }
    }

    private void syncIfDue() {
        if (syncDue != null && syncDue.passed()) {
            syncDue = null;
            try {
                writer.sync();
            } catch (IOException e) {
                if (warnings.allows()) {
                    LOG.warn(
                            "Port {}: the spool cannot be synced ({}); a power cut could lose messages",
                            port,
                            e.toString());
                }
            }
        }
    }
}
