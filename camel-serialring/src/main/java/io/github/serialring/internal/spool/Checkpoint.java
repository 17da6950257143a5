package io.github.serialring.internal.spool;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * How far delivery has come, and which sequence numbers are used up. It is rewritten in place, which works on a full
 * disk, in two slots by turns, so that a torn write leaves the other.
 */
final class Checkpoint implements Closeable {
    private static final int SLOT_DISTANCE = 512;
    private static final int CONTENT_SIZE = 8 * Long.BYTES;
    /** Numbers are reserved ahead, because a message may be delivered and then erased by a power cut. */
    private static final long LEASE = 1_000_000;

    private final RandomAccessFile file;
    private final long boot;
    private final boolean fresh;
    private long generation;
    private volatile Position delivered = new Position(0, 0, 0);
    private long written;
    private long lastSequence;
    private volatile long reservedSequence;
    private long savedInBoot;

    /** {@code boot} identifies this run of the operating system, or is 0 if that is unknown. */
    Checkpoint(Path path, long boot) throws IOException {
        this.boot = boot;
        file = new RandomAccessFile(path.toFile(), "rw");
        try {
            fresh = file.length() == 0;
            load(0);
            load(1);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** Whether no slot could be read. */
    boolean isBlank() {
        return generation == 0;
    }

    synchronized long written() {
        return written;
    }

    Position delivered() {
        return delivered;
    }

    /**
     * Settles which numbers may have been seen, and returns the last. What a killed process wrote is still in the
     * system's cache, so numbers go on without a gap unless the system has restarted or the log has lost its tail.
     */
    synchronized long recover(Position from, long writtenInLog, long lastInLog, boolean tailLost) throws IOException {
        boolean logIsComplete = boot != 0 && savedInBoot == boot && !tailLost;
        lastSequence = Math.max(Math.max(lastSequence, lastInLog), logIsComplete ? 0 : reservedSequence);
        if (isBlank() && !fresh) {
            lastSequence += LEASE;
        }
        delivered = from;
        written = writtenInLog;
        reservedSequence = lastSequence;
        saveDurably();
        return lastSequence;
    }

    /** Called before a message with this number is written. */
    void reserve(long sequence) throws IOException {
        if (sequence > reservedSequence) {
            renewLease(sequence);
        }
    }

    private synchronized void renewLease(long sequence) throws IOException {
        long before = reservedSequence;
        reservedSequence = sequence + LEASE;
        try {

            saveDurably();
        } catch (IOException e) {
            reservedSequence = before;
            throw e;
        }
    }

    /** Lets the next start notice a log that has become shorter. */
    synchronized void saveWritten(long ordinal, long sequence) throws IOException {
        written = ordinal;
        lastSequence = Math.max(lastSequence, sequence);
        save();
    }

    synchronized void saveDelivered(Position position, boolean durably) throws IOException {
        delivered = position;
        if (durably) {
            saveDurably();
        } else {
            save();
        }
    }

    /** Gives back the unused part of the lease. */
    synchronized void saveFinal(long sequence) throws IOException {
        lastSequence = Math.max(lastSequence, sequence);
        reservedSequence = lastSequence;
        saveDurably();
    }

    @Override
    public synchronized void close() throws IOException {
        file.close();
    }

    /** Into both slots, so that the loss of either undoes nothing that was synced. */
    private void saveDurably() throws IOException {
        save();
        save();
        file.getFD().sync();
    }

    private void save() throws IOException {
        ByteBuffer slot = ByteBuffer.allocate(CONTENT_SIZE + Integer.BYTES)
                .putLong(generation + 1)
                .putLong(delivered.segment())
                .putLong(delivered.offset())
                .putLong(delivered.ordinal())
                .putLong(written)
                .putLong(lastSequence)
                .putLong(reservedSequence)
                .putLong(boot);
        slot.putInt(crcOf(slot));
        file.seek(generation % 2 * SLOT_DISTANCE);
        file.write(slot.array());
        generation++;
    }

    private void load(int index) throws IOException {
        ByteBuffer slot = ByteBuffer.allocate(CONTENT_SIZE + Integer.BYTES);
        file.seek((long) index * SLOT_DISTANCE);
        boolean whole = file.read(slot.array()) == slot.capacity();
        if (whole && slot.getInt(CONTENT_SIZE) == crcOf(slot) && slot.getLong(0) > generation) {
            generation = slot.getLong();
            delivered = new Position(slot.getLong(), slot.getLong(), slot.getLong());
            written = slot.getLong();
            lastSequence = slot.getLong();
            reservedSequence = slot.getLong();
            savedInBoot = slot.getLong();
        }
    }

    private static int crcOf(ByteBuffer slot) {
        CRC32C crc = new CRC32C();
        crc.update(slot.slice(0, CONTENT_SIZE));
        return (int) crc.getValue();
    }
}
