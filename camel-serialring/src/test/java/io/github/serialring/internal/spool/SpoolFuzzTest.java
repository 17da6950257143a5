package io.github.serialring.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.github.serialring.framing.Status;
import io.github.serialring.internal.buffer.Received;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/** The input is the content of two segments. An ordinary build runs the seed; the ci profile mutates it. */
class SpoolFuzzTest {
    private static final int RECORDS_PER_SEGMENT = 4;
    private static final int SEGMENT_SIZE = 4 * 54;

    @TempDir
    Path folder;

    static Stream<byte[]> seeds() {
        ByteBuffer both = ByteBuffer.allocate(2 * SEGMENT_SIZE);
        for (int i = 0; i < 2 * RECORDS_PER_SEGMENT; i++) {
            int index = i % RECORDS_PER_SEGMENT;
            Received content = new Received(
                    "", i + 1, 0, 0, Status.OK, null, null, Spools.body(i + 1).getBytes());
            new RecordCodec().encode(both, i - index, both.position() % SEGMENT_SIZE, index, content);
        }
        return Stream.of(both.array());
    }

    @MethodSource("seeds")
    @FuzzTest
    void anySegmentsOpenAndGiveOnlyUnalteredMessagesInOrder(byte[] input) throws IOException {
        byte[] content = input == null ? new byte[0] : input;
        for (Path left : Spools.files(folder, "")) {
            Files.delete(left);
        }
        int split = Math.min(content.length, SEGMENT_SIZE);
        Files.writeString(folder.resolve("format"), "serialring-spool 1\n");
        Files.write(folder.resolve("0000000000000000000.seg"), Arrays.copyOf(content, split));
        Files.write(folder.resolve("0000000000000000004.seg"), Arrays.copyOfRange(content, split, content.length));
        Files.write(folder.resolve("checkpoint"), content);

        Spool spool = new Spools().open(folder);
        try {
            long next = spool.numbering().lastGiven() + 1;
            Spools.append(spool, next, next);
            assertThat(Spools.read(spool)).isSorted().doesNotHaveDuplicates().endsWith(next);
        } finally {
            spool.close(0);
        }
    }
}
