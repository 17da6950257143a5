package io.github.serialring.internal.spool;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;

/** A segmented, checksummed log of one consumer's messages. One thread writes it and another reads it. */
public final class Spool {
    public static final long SMALLEST_SIZE = 4096;

    /** Newest first, which is the order to close them in. */
    private final Deque<Closeable> parts;

    private final Ledger ledger;
    private final SpoolWriter writer;
    private final SpoolReader reader;
    private final long lastSequence;
    private long finalSequence;

    private Spool(Path path, long maxSize, String port, DamageListener damage, long boot, Deque<Closeable> parts)
            throws IOException {
        this.parts = parts;
        SpoolDirectory directory = SpoolDirectory.claim(path);
        parts.push(directory);
        Checkpoint checkpoint = new Checkpoint(directory.checkpointFile(), boot);
        parts.push(checkpoint);
        Recovery found = new Recovery(directory, checkpoint, damage);
        ledger = found.ledger;
        lastSequence = found.lastSequence;
        parts.push(() -> checkpoint.saveFinal(finalSequence));
        writer = new SpoolWriter(directory, checkpoint, ledger, found, maxSize, port);
        parts.push(writer::close);
        reader = new SpoolReader(checkpoint, ledger, found.first, port, damage);
        parts.push(reader::close);
    }

    /** New messages will be labelled with {@code port}. */
    public static Spool open(Path directory, long maxSize, String port, DamageListener damage) throws IOException {
        return open(directory, maxSize, port, damage, bootId());
    }

    static Spool open(Path directory, long maxSize, String port, DamageListener damage, long boot) throws IOException {
        Deque<Closeable> parts = new ArrayDeque<>();
        try {
            return new Spool(directory, maxSize, port, damage, boot, parts);
        } catch (IOException e) {
            String why = e instanceof SpoolDirectory.Refusal
                    ? e.getMessage()
                    : e + ". It must be a directory that this user can write, on a disk with some room";
            IOException failure = new IOException("spoolDirectory " + directory + " cannot be used: " + why, e);
            try {
                closeAll(parts);
            } catch (IOException another) {
                failure.addSuppressed(another);
            }
            throw failure;
        }
    }

    public SpoolWriter writer() {
        return writer;
    }

    public SpoolReader reader() {
        return reader;
    }

    /** No number up to this one may be given to a new message. */
    public long lastSequence() {
        return lastSequence;
    }

    public long backlogMessages() {
        return ledger.backlog();
    }

    /** The backlog's size on disk. */
    public long backlogBytes() {
        return ledger.backlog() == 0 ? 0 : Math.max(0, ledger.size.get() - ledger.acknowledged.offset());
    }

    /** {@code lastSequence} is the last number used, be it by a message that never got here. */
    public synchronized void close(long lastSequence) throws IOException {
        finalSequence = lastSequence;
        closeAll(parts);
    }

    private static void closeAll(Deque<Closeable> parts) throws IOException {
        Closeable first = parts.poll();
        if (first != null) {
            try {
                first.close();
            } finally {
                closeAll(parts);
            }
        }
    }

    private static long bootId() {
        try {
            UUID id = UUID.fromString(
                    Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip());
            return id.getMostSignificantBits() ^ id.getLeastSignificantBits();
        } catch (IOException | IllegalArgumentException e) {
            return 0;
        }
    }
}
