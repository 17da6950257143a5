package io.github.serialring.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.internal.buffer.Received;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Cuts the power after every change to the disk, in each way, and holds what is left to the docs' table of losses. */
class PowerCutTest {
    private static final int SMALL = 4096;

    /** The files after a cut are only read, so they need not be safe themselves. */
    private static final Disk UNSYNCED = new Disk() {
        @Override
        public DiskFile open(Path path, boolean writable) throws IOException {
            return new DiskFile(path, writable) {
                @Override
                public void sync() {}
            };
        }

        @Override
        public void syncFolder(Path path) {}
    };

    @TempDir
    Path folder;

    private final SortedSet<Long> stored = new TreeSet<>();

    /** Synced, and not delivered. */
    private final SortedSet<Long> owed = new TreeSet<>();

    private final Set<Long> delivered = new HashSet<>();
    private FailingDisk disk;
    private Random random;
    private Spool spool;
    private long lastGiven;
    private long lastOffered;
    private boolean running;
    private boolean stoppedCleanly;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Integer.getInteger("powerCut.seeds", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whatWasSyncedIsDeliveredAndNoNumberIsUsedTwice(long seed) throws IOException {
        random = new Random(seed);
        disk = new FailingDisk(folder.toRealPath().resolve("live"));
        disk.afterEachStep = () -> Stream.of(FailingDisk.Cut.values()).forEach(this::cutAndRestart);
        open();
        for (int step = 0; step < 50; step++) {
            switch (random.nextInt(12)) {
                case 0, 1, 2, 3, 4 -> append(1 + random.nextInt(6));
                case 5, 6, 7 -> deliver(1 + random.nextInt(14));
                case 8 -> sync();
                case 9 -> lastGiven += 700_000;
                case 10 -> stopAndStart();
                default -> killAndStart();
            }
            disk.afterEachStep.run();
        }
        running = false;
        spool.close(lastGiven);
        assertThat(delivered).isNotEmpty();
    }

    private void open() throws IOException {
        stoppedCleanly = false;
        spool = new Spools().open(folder.resolve("live"), SMALL, disk);
        running = true;
        lastGiven = spool.numbering().lastGiven();
        assertThat(lastGiven).isGreaterThanOrEqualTo(stored.isEmpty() ? 0 : stored.last());
        // No write may follow to make the spooler sync it.
        noteSynced();
    }

    private void append(int count) throws IOException {
        List<Received> messages = LongStream.rangeClosed(lastGiven + 1, lastGiven + count)
                .mapToObj(Spools::message)
                .toList();
        lastOffered = lastGiven + count;
        for (int left = spool.writer().append(messages, count); left > 0; left--) {
            stored.add(++lastGiven);
        }
    }

    private void deliver(int count) throws IOException {
        for (int left = count; left > 0; left--) {
            Received message = spool.reader().next();
            if (message != null) {
                delivered.add(message.sequence());
                owed.remove(message.sequence());
            }
        }
        spool.reader().acknowledge(spool.reader().position());
        if (random.nextBoolean()) {
            spool.reader().saveProgress();
        }
    }

    private void sync() throws IOException {
        spool.writer().sync();
        noteSynced();
    }

    private void noteSynced() {
        stored.stream().filter(number -> !delivered.contains(number)).forEach(owed::add);
    }

    private void stopAndStart() throws IOException {
        running = false;
        spool.close(lastGiven);
        noteSynced();
        stoppedCleanly = true;
        disk.afterEachStep.run();
        open();
    }

    private void killAndStart() throws IOException {
        disk.dead = true;
        assertThatThrownBy(() -> spool.close(lastGiven)).hasMessage("killed");
        disk.dead = false;
        open();
        assertThat(spool.endedUncleanly()).isTrue();
    }

    private void cutAndRestart(FailingDisk.Cut cut) {
        try {
            Path left = Files.createDirectories(folder.resolve("left"));
            for (Path file : Spools.files(left, "")) {
                Files.delete(file);
            }
            for (Map.Entry<String, byte[]> file :
                    disk.afterPowerCut(cut, random).entrySet()) {
                Files.write(left.resolve(file.getKey()), file.getValue());
            }
            Spool restarted = new Spools().open(left, 2 * SMALL, UNSYNCED);
            try {
                check(restarted, cut);
            } finally {
                restarted.close(0);
            }
        } catch (IOException e) {
            throw new AssertionError(cut.name(), e);
        }
    }

    private void check(Spool restarted, FailingDisk.Cut cut) throws IOException {
        long next = restarted.numbering().lastGiven() + 1;
        assertThat(next).as("the next number, if a cut %s", cut).isGreaterThan(stored.isEmpty() ? 0 : stored.last());
        Spools.append(restarted, next, next);
        List<Long> found = Spools.read(restarted);
        assertThat(found)
                .as("the backlog, if a cut %s", cut)
                .isSorted()
                .doesNotHaveDuplicates()
                .containsAll(owed);
        assertThat(found.remove(found.size() - 1)).isEqualTo(next);
        assertThat(found).allMatch(number -> number <= lastOffered || stored.contains(number));
        if (stoppedCleanly) {
            assertThat(found).as("nothing is repeated").hasSize((int) spool.backlogMessages());
            assertThat(next).isEqualTo(lastGiven + 1);
        }
        if (running || stoppedCleanly) {
            assertThat(restarted.endedUncleanly())
                    .as("noticed, if a cut %s", cut)
                    .isEqualTo(running);
        }
    }
}
