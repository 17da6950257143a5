package io.github.serialring.internal.spool;

import static io.github.serialring.internal.spool.Spools.append;
import static io.github.serialring.internal.spool.Spools.copy;
import static io.github.serialring.internal.spool.Spools.files;
import static io.github.serialring.internal.spool.Spools.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.framing.Status;
import io.github.serialring.internal.buffer.Numbering;
import io.github.serialring.internal.buffer.Received;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {
    private static final int SMALL = 4096;

    private final Spools spools = new Spools();

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    @Test
    void onlyWhatWasAcknowledgedIsGoneAfterARestartAndDeliveredSegmentsAreDeleted() throws IOException {
        Spool spool = spools.open(folder, SMALL);
        append(spool, 1, 50);
        int segments = files(folder, ".seg").size();
        for (int i = 0; i < 30; i++) {
            spool.reader().next();
        }
        spool.reader().acknowledge(spool.reader().position());
        spool.reader().next();
        assertThat(files(folder, ".seg")).hasSizeLessThan(segments);
        spool.close(52);

        Spool reopened = spools.open(folder, SMALL);

        assertThat(reopened.backlogMessages()).isEqualTo(20);
        assertThat(read(reopened)).isEqualTo(range(31, 50));
        assertThat(reopened.numbering().lastGiven()).isEqualTo(52);
        assertThat(spools.reports).isEmpty();
        reopened.close(52);
    }

    @Test
    void aMessageComesBackWithAllThatItCarried() throws IOException {
        Spool spool = spools.open(folder);
        for (Status status : Status.values()) {
            int n = status.ordinal();
            String label = n % 2 == 0 ? null : "label" + n;
            Received message = new Received("/dev/test", 10 * n + 10, n, n, status, label, label, new byte[n]);
            spool.writer().append(List.of(message), 1);

            assertThat(spool.reader().next()).usingRecursiveComparison().isEqualTo(message);
        }
        spool.close(100);
    }

    @Test
    void aKillIsNoticedEvenBeforeTheFirstMessageAndLeavesAGap() throws IOException {
        Spool spool = spools.open(folder.resolve("live"));
        Spool killedAtOnce = spools.open(copy(folder.resolve("live"), folder.resolve("early")));
        append(spool, 1, 5);

        Spool killed = spools.open(copy(folder.resolve("live"), folder.resolve("killed")));

        assertThat(Stream.of(spool, killedAtOnce, killed).map(Spool::endedUncleanly))
                .containsExactly(false, true, true);
        assertThat(killed.numbering()).isEqualTo(new Numbering(1_000_000, 5));
        for (Spool open : List.of(spool, killedAtOnce, killed)) {
            open.close(0);
        }
        Spool stopped = spools.open(folder.resolve("killed"));
        assertThat(stopped.endedUncleanly()).isFalse();
        assertThat(stopped.numbering()).as("the gap is still to be shown").isEqualTo(killed.numbering());
        stopped.close(0);
    }

    @Test
    void aKillRepeatsAtMost64DeliveredMessages() throws IOException {
        Spool spool = spools.open(folder);
        append(spool, 1, 2000);

        for (long delivered = 1; delivered <= 2000; delivered++) {
            spool.reader().next();
            spool.reader().acknowledge(spool.reader().position());

            assertThat(delivered - Spools.deliveredOnDisk(folder)).isBetween(0L, 64L);
        }
        spool.close(2000);
    }

    /** Segments hold 8 messages here, the first 10 are being delivered, and the writer is in the seventh. */
    @ParameterizedTest
    @CsvSource({"'', 32", "format, 0", "lock, 0", "checkpoint, 0", "08.seg, 0", "24.seg, 8", "48.seg, 0"})
    void whateverIsDeletedIsPutBackOrCountedAtOnce(String suffix, int lost) throws IOException {
        Spool spool = spools.open(folder, SMALL);
        append(spool, 1, 50);
        for (int i = 0; i < 10; i++) {
            spool.reader().next();
        }
        spool.reader().acknowledge(spool.reader().position());
        for (Path file : files(folder, suffix)) {
            Files.delete(file);
        }

        spool.repair();
        int reports = spools.reports.size();
        spool.repair();
        append(spool, 51, 52);

        assertThat(spools.reports).hasSize(reports).last().asString().contains("rebuilt");
        assertThat(spools.lostMessages).isEqualTo(lost);
        assertThat(spool.backlogMessages()).isEqualTo(42 - lost);
        assertThat(spool.backlogBytes()).isBetween(40L * (42 - lost), 70L * (42 - lost));
        Spools afterKill = new Spools();
        Spool killed = afterKill.open(copy(folder, elsewhere), SMALL);
        assertThat(killed.backlogMessages()).isEqualTo(42 - lost);
        assertThat(read(spool))
                .isEqualTo(read(killed))
                .hasSize(42 - lost)
                .startsWith(11L)
                .endsWith(52L);
        spool.reader().acknowledge(spool.reader().position());
        append(spool, 53, 53);
        assertThat(spool.backlogMessages()).isEqualTo(1);
        assertThat(spools.lostMessages).isEqualTo(lost);
        assertThat(afterKill.reports).as("counted again").isEmpty();
        assertThat(files(folder, ".lost")).isEmpty();
        spool.close(53);
        killed.close(0);
    }

    @Test
    void segmentsThatAreReadAndNotAcknowledgedArePutBackToo() throws IOException {
        Spool spool = spools.open(folder, SMALL);
        append(spool, 1, 50);
        read(spool);
        for (Path file : files(folder, "")) {
            Files.delete(file);
        }

        spool.close(50);

        Spool reopened = spools.open(folder, SMALL);
        assertThat(read(reopened)).isEqualTo(range(1, 50));
        reopened.close(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"format.new", "checkpoint", ".seg"})
    void anErrorWhileOpeningLeavesTheDirectoryFree(String file) throws IOException {
        Disk failing = new Disk() {
            @Override
            public DiskFile open(Path path, boolean writable) throws IOException {
                if (path.toString().endsWith(file)) {
                    throw new StackOverflowError();
                }
                return super.open(path, writable);
            }
        };
        assertThatThrownBy(() -> spools.open(folder, SMALL, failing)).isInstanceOf(StackOverflowError.class);

        assertThatCode(() -> spools.open(folder).close(0)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 20})
    void aDeletionThatOnlyANewSegmentOrTheStopComesAcrossCostsNothingMore(int last) throws IOException {
        Path directory = folder.resolve("spool");
        Spool spool = spools.open(directory, SMALL);
        append(spool, 1, 2);
        for (Path file : files(directory, "")) {
            Files.delete(file);
        }
        Files.delete(directory);

        append(spool, 3, last);
        spool.close(last);

        Spool reopened = spools.open(directory, SMALL);
        assertThat(read(reopened)).isEqualTo(range(1, last));
        reopened.close(last);
    }

    @Test
    void cutAtEveryByteOfItsLastRecordItOpensWithTheRestAndTakesMore() throws IOException {
        Spool spool = spools.open(folder.resolve("live"));
        append(spool, 1, 2);
        Path segment = files(folder.resolve("live"), ".seg").get(0);
        int twoRecords = (int) Files.size(segment);
        append(spool, 3, 3);
        byte[] whole = Files.readAllBytes(segment);

        for (int length = twoRecords; length < whole.length; length++) {
            Path torn = copy(folder.resolve("live"), folder.resolve("torn" + length));
            Files.write(torn.resolve(segment.getFileName()), Arrays.copyOf(whole, length));
            Spool reopened = spools.open(torn, 1 << 20);
            assertThat(torn.resolve(segment.getFileName())).hasSize(twoRecords);
            long next = reopened.numbering().lastGiven() + 1;
            append(reopened, next, next);

            assertThat(next).isGreaterThan(3);
            assertThat(read(reopened)).containsExactly(1L, 2L, next);
            assertThat(spools.reports).hasSize(length - twoRecords);
            reopened.close(next);
        }
        spool.close(3);
    }

    @Test
    void damageToAnyByteCostsAtMostItsOwnRecordAndIsReported() throws IOException {
        Spool spool = spools.open(folder.resolve("live"), SMALL);
        append(spool, 1, 20);
        spool.close(20);
        Path segment = files(folder.resolve("live"), ".seg").get(0);
        byte[] whole = Files.readAllBytes(segment);

        for (int at = 0; at < whole.length; at += 3) {
            Spools fresh = new Spools();
            byte[] damaged = whole.clone();
            damaged[at] ^= 0x10;
            Path directory = copy(folder.resolve("live"), folder.resolve("damaged" + at));
            Files.write(directory.resolve(segment.getFileName()), damaged);
            Spool reopened = fresh.open(directory, SMALL);

            assertThat(read(reopened))
                    .isSorted()
                    .hasSizeGreaterThanOrEqualTo(19)
                    .hasSize(20 - (int) fresh.lostMessages);
            assertThat(fresh.reports).hasSize(1);
            reopened.close(20);
        }
    }

    @Test
    void aBodyThatHoldsRecordsIsNotMistakenForThemAfterDamage() throws IOException {
        Spool spool = spools.open(folder);
        append(spool, 1, 1);
        Path segment = files(folder, ".seg").get(0);
        byte[] inner = Files.readAllBytes(segment);
        spool.writer().append(List.of(new Received("", 2, 0, 0, Status.OK, null, null, inner)), 1);
        append(spool, 3, 3);
        spool.close(3);
        byte[] damaged = Files.readAllBytes(segment);
        damaged[inner.length] = 0;
        Files.write(segment, damaged);

        Spool reopened = spools.open(folder);
        assertThat(read(reopened)).containsExactly(1L, 3L);
        reopened.close(3);
    }

    @Test
    void missingSegmentsAreCountedAndARuinedCheckpointLosesNothing() throws IOException {
        Spool spool = spools.open(folder.resolve("live"), SMALL);
        append(spool, 1, 50);
        spool.close(50);
        Path holed = copy(folder.resolve("live"), folder.resolve("holed"));
        Files.delete(files(holed, ".seg").get(2));
        Files.delete(files(holed, ".seg").get(0));
        Files.write(folder.resolve("live/checkpoint"), new byte[600]);

        Spool withHoles = spools.open(holed, SMALL);
        Spool withoutCheckpoint = spools.open(folder.resolve("live"), SMALL);

        assertThat(read(withHoles)).hasSizeLessThan(50).hasSize(50 - (int) spools.lostMessages);
        assertThat(read(withoutCheckpoint)).isEqualTo(range(1, 50));
        assertThat(withoutCheckpoint.numbering().lastGiven()).isGreaterThanOrEqualTo(50);
        withHoles.close(50);
        withoutCheckpoint.close(50);
    }

    @Test
    void itNeverOutgrowsItsSizeYetAnEmptyOneTakesAnyMessage() throws IOException {
        Spool spool = spools.open(folder, SMALL);
        assertThatThrownBy(() -> append(spool, 1, 1000)).hasMessageStartingWith("full");
        assertThat(files(folder, ".seg").stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum())
                .isBetween(4000L, 4096L);
        read(spool);
        spool.reader().acknowledge(spool.reader().position());
        List<Received> large = List.of(new Received("", 2000, 0, 0, Status.OK, null, null, new byte[2 * SMALL]));

        int stored = 0;
        for (int attempt = 0; attempt < 3 && stored == 0; attempt++) {
            spool.reader().next();
            stored = spool.writer().append(large, 1);
        }

        assertThat(spool.reader().next().body()).hasSize(2 * SMALL);
        spool.close(2000);
    }

    @Test
    void messagesMissingFromTheEndAreCountedAndTheirNumbersAreNotUsedAgain() throws IOException {
        Spool spool = spools.open(folder.resolve("live"));
        append(spool, 1, 9);
        spool.writer().sync();
        Path emptied = copy(folder.resolve("live"), folder.resolve("emptied"));
        Files.write(files(emptied, ".seg").get(0), new byte[0]);

        Spool reopened = spools.open(emptied);

        assertThat(spools.lostMessages).isEqualTo(9);
        assertThat(reopened.numbering().lastGiven()).isGreaterThanOrEqualTo(9);
        spool.close(9);
        reopened.close(9);
    }

    @Test
    void aDeliveredSegmentThatAKillLeftBehindIsDeletedAndOneThatIsMissingIsCounted() throws IOException {
        Spool spool = spools.open(folder, SMALL);
        append(spool, 1, 50);
        copy(folder, elsewhere);
        for (int i = 0; i < 10; i++) {
            spool.reader().next();
        }
        spool.reader().acknowledge(spool.reader().position());
        spool.close(50);
        Path delivered = files(elsewhere, ".seg").get(0);
        Files.delete(files(folder, ".seg").get(0));
        Path leftBehind = Files.copy(delivered, folder.resolve(delivered.getFileName()));

        Spool reopened = spools.open(folder, SMALL);

        assertThat(leftBehind).doesNotExist();
        assertThat(spools.lostMessages).isEqualTo(6);
        assertThat(read(reopened)).isEqualTo(range(17, 50));
        reopened.close(50);
    }

    @Test
    void aNewerFormatIsRefusedAndLeftUntouched() throws IOException {
        Files.writeString(folder.resolve("format"), "serialring-spool 2\n");
        assertThatThrownBy(() -> spools.open(folder))
                .hasMessageContainingAll(folder.toString(), "has format 2", "newer release");
        assertThat(folder.toFile().list()).containsExactly("format");
    }

    @Test
    void aPathThatCannotBeADirectoryIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "mine");
        assertThatThrownBy(() -> spools.open(file.resolve("spool")))
                .hasMessageContaining("a directory that this user can write");
        assertThat(file).hasContent("mine");
    }

    private static List<Long> range(long first, long last) {
        return LongStream.rangeClosed(first, last).boxed().toList();
    }
}
