package io.github.serialring.ring;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Framers;
import io.github.serialring.framing.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BlockRingTest {
    @Test
    void theMarkerFramerFillsTheRingWithoutCamel() {
        BlockRing ring = new BlockRing(10, 256, Overflow.DROP_NEWEST);
        Framer framer = Framers.marker("$#");
        FrameSink sink = new FrameSink() {
            @Override
            public void append(byte[] bytes, int offset, int length) {
                ring.append(bytes, offset, length);
            }

            @Override
            public void end(Status status, String protocol, String type) {
                ring.endMessage();
            }

            @Override
            public void skip(int length) {}
        };

        for (String read : List.of("Hello, World!", "Special#Character")) {
            framer.accept(bytes(read), 0, read.length(), sink);
        }

        assertThat(ring.block(0).state()).isEqualTo(Block.State.USED);
        assertThat(ring.block(0).toByteArray()).hasSize(20).isEqualTo(bytes("Hello, World!Special"));
        assertThat(ring.block(1).state()).isEqualTo(Block.State.USING);
        assertThat(ring.block(1).toByteArray()).hasSize(10).isEqualTo(bytes("#Character"));
        assertThat(ring.currentUsing().index()).isEqualTo(1);
        assertThat(ring.block(2).state()).isEqualTo(Block.State.FREE);
    }

    @Test
    void aMessageSpansBlocksAndIsHiddenUntilItEnds() {
        BlockRing ring = new BlockRing(4, 4, Overflow.WAIT);
        ring.append(bytes("0123"));
        ring.append(new byte[0]);
        ring.append(bytes("45678"));
        assertThat(ring.nextUsed()).isNull();

        assertThat(ring.endMessage()).isTrue();

        assertThat(ring.usedBlocks()).isEqualTo(3);
        assertThat(drain(ring)).containsExactly("012345678");
        assertThat(ring.endMessage()).isFalse();
    }

    @Test
    void aRefusedAppendSucceedsOnceThereIsRoomRoundAfterRound() {
        BlockRing ring = new BlockRing(3, 4, Overflow.WAIT);
        for (int round = 0; round < 10; round++) {
            put(ring, "first");
            ring.append(bytes("sec"));
            assertThat(ring.append(bytes("ond"))).isEqualTo(AppendResult.FULL);
            assertThat(drain(ring)).containsExactly("first");
            assertThat(put(ring, "ond")).isEqualTo(AppendResult.APPENDED);
            assertThat(drain(ring)).containsExactly("second");
        }
        assertThat(ring.droppedMessages()).isZero();
    }

    @Test
    void dropNewestDropsAllOfTheMessageEvenIfRoomAppearsMeanwhile() {
        BlockRing ring = new BlockRing(2, 4, Overflow.DROP_NEWEST);
        put(ring, "old");
        ring.append(bytes("new"));
        assertThat(ring.append(bytes("er"))).isEqualTo(AppendResult.DROPPED);
        assertThat(drain(ring)).containsExactly("old");
        assertThat(put(ring, "!")).isEqualTo(AppendResult.DROPPED);
        put(ring, "next");

        assertThat(drain(ring)).containsExactly("next");
        assertThat(ring.droppedMessages()).isEqualTo(1);
        assertThat(ring.droppedBytes()).isEqualTo(6);
    }

    @Test
    void dropOldestDropsAsFewWholeMessagesAsItMust() {
        BlockRing ring = new BlockRing(4, 4, Overflow.DROP_OLDEST);
        List.of("a", "bbbbb", "c", "ddddd").forEach(message -> put(ring, message));

        assertThat(drain(ring)).containsExactly("c", "ddddd");
        assertThat(ring.droppedMessages()).isEqualTo(2);
        assertThat(ring.droppedBytes()).isEqualTo(6);
    }

    @Test
    void dropOldestSparesAMessageThatTheReaderHasBegun() {
        BlockRing ring = new BlockRing(2, 4, Overflow.DROP_OLDEST);
        put(ring, "aaaab");
        ring.release(ring.nextUsed().index());

        assertThat(ring.append(bytes("ccccc"))).isEqualTo(AppendResult.FULL);
        assertThat(ring.nextUsed().toByteArray()).isEqualTo(bytes("b"));
    }

    @ParameterizedTest
    @EnumSource
    void aMessageLargerThanTheRingIsRefusedAndCostsNoOther(Overflow overflow) {
        BlockRing ring = new BlockRing(2, 4, overflow);
        put(ring, "kept");
        assertThat(put(ring, "123456789")).isEqualTo(AppendResult.TOO_LARGE);
        assertThat(drain(ring)).containsExactly("kept");
    }

    @Test
    void anAbandonedMessageFreesItsBlocks() {
        BlockRing ring = new BlockRing(2, 4, Overflow.WAIT);
        ring.append(bytes("wrong"));
        assertThat(ring.abandonMessage()).isEqualTo(5);
        assertThat(ring.currentUsing()).isNull();
        put(ring, "12345678");
        assertThat(ring.abandonMessage()).isZero();
        assertThat(drain(ring)).containsExactly("12345678");
    }

    @Test
    void misuseIsRefusedAndCorruptsNothing() {
        BlockRing ring = new BlockRing(4, 4, Overflow.WAIT);
        put(ring, "a");
        put(ring, "b");
        ring.append(bytes("c"));
        Block first = ring.nextUsed();

        assertThatThrownBy(() -> ring.release(-1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> ring.release(4)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> ring.append(new byte[1], 0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        for (int notHeld = 1; notHeld < 4; notHeld++) {
            int index = notHeld;
            assertThatThrownBy(() -> ring.release(index)).isInstanceOf(IllegalStateException.class);
        }
        assertThat(ring.currentUsed()).isSameAs(first);
        ring.release(0);
        assertThatThrownBy(() -> ring.release(0)).isInstanceOf(IllegalStateException.class);

        assertThat(ring.currentUsed()).isNull();
        ring.endMessage();
        assertThat(drain(ring)).containsExactly("b", "c");
    }

    @ParameterizedTest
    @EnumSource
    void twoThreadsPassWholeMessagesInOrderAndCountTheRest(Overflow overflow) throws Exception {
        int total = 50_000;
        BlockRing ring = new BlockRing(64, 4, overflow);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < total; i++) {
                while (ring.append(bytes(i + ":" + i)) == AppendResult.FULL) {
                    Thread.yield();
                }
                ring.endMessage();
            }
        });
        List<String> read = new ArrayList<>();
        while (!writer.isDone()) {
            read.addAll(drain(ring));
            Thread.yield();
        }
        writer.get(30, TimeUnit.SECONDS);
        read.addAll(drain(ring));

        assertThat(read).allMatch(message -> message.matches("(\\d+):\\1"));
        assertThat(read.stream().map(message -> Integer.parseInt(message.split(":")[0])))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(read.size() + ring.droppedMessages()).isEqualTo(total);
    }

    private static AppendResult put(BlockRing ring, String text) {
        AppendResult result = ring.append(bytes(text));
        ring.endMessage();
        return result;
    }

    private static List<String> drain(BlockRing ring) {
        List<String> messages = new ArrayList<>();
        StringBuilder message = new StringBuilder();
        for (Block block = ring.nextUsed(); block != null; block = ring.nextUsed()) {
            message.append(new String(block.toByteArray(), US_ASCII));
            if (block.endsMessage()) {
                assertThat(message.length()).isEqualTo(block.messageLength());
                messages.add(message.toString());
                message.setLength(0);
            }
            ring.release(block.index());
        }
        return messages;
    }

    private static byte[] bytes(String text) {
        return text.getBytes(US_ASCII);
    }

    @Test
    void aMessageCannotOutgrowTheRingPieceByPiece() {
        BlockRing small = new BlockRing(1, 1, Overflow.DROP_OLDEST);
        assertThat(small.append(new byte[1])).isEqualTo(AppendResult.APPENDED);
        assertThat(small.append(new byte[0])).isEqualTo(AppendResult.APPENDED);

        assertThat(small.hasRoomFor(1)).isFalse();
        assertThat(small.append(new byte[1])).isEqualTo(AppendResult.TOO_LARGE);
        assertThat(small.blockCount()).isOne();
    }

    @Test
    void dropOldestDropsNoMoreThanItMustAndNothingThatTheReaderHasJustTaken() {
        BlockRing small = new BlockRing(3, 1, Overflow.DROP_OLDEST);
        for (byte value = 1; value <= 4; value++) {
            small.append(new byte[] {value});
            small.endMessage();
        }
        assertThat(small.droppedMessages()).isOne();

        assertThat(small.nextUsed().toByteArray()).containsExactly(2);

        assertThat(small.append(new byte[1])).isEqualTo(AppendResult.FULL);
    }

    @Test
    void thereIsNoRoomForTheRestOfADroppedMessage() {
        BlockRing small = new BlockRing(2, 1, Overflow.DROP_NEWEST);
        small.append(new byte[1]);
        small.endMessage();

        assertThat(small.append(new byte[2])).isEqualTo(AppendResult.DROPPED);

        assertThat(small.hasRoomFor(1)).isFalse();
    }
}
