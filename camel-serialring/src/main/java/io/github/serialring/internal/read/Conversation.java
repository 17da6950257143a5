package io.github.serialring.internal.read;

import io.github.serialring.framing.internal.Dialect;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.internal.write.Hearing;
import io.github.serialring.internal.write.Request;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the assembler, and does the reader's part in a port's writes. Before a reply it clears away a leftover: the LF
 * behind a CR, the blank behind a prompt, or a glitch on an idle line. A framing without a start would take that for the
 * beginning of a message, and the reply for its rest.
 */
final class Conversation {
    private static final int MOST_LEFTOVER_BYTES = 8;
    /** Enough to look back over what is unfinished, and a power of two. */
    private static final int REMEMBERED = Request.MOST_UNFINISHED;

    private final Assembler assembler;
    private final Supplier<@Nullable Request> requests;
    private final Hearing hearing;
    private final Dialect dialect;
    /** The last bytes of the stream, each at its place modulo the size. */
    private final byte[] recent = new byte[REMEMBERED];
    /** The last request found a leftover, so one may be on its way behind this reply too. */
    private boolean leftoversAreUsual;

    Conversation(Assembler assembler, Supplier<@Nullable Request> requests, Hearing hearing, Dialect dialect) {
        this.assembler = assembler;
        this.requests = requests;
        this.hearing = hearing;
        this.dialect = dialect;
    }

    void accept(byte[] bytes, int offset, int length) {
        byte[] written = hearing.takeWrite();
        if (written != null) {
            assembler.tellWrite(written);
        }
        Request request = requests.get();
        if (request != null && dialect.hasNoStart()) {
            if (request.firstPosition() == assembler.position()) {
                clearLeftover(request);
            }
            // The reply may release the next request before the bytes behind it have been looked at.
            hearing.noteLeftover(true);
        }
        remember(bytes, offset, length);
        assembler.accept(bytes, offset, length);
        review();
    }

    void silence() {
        assembler.silence();
        review();
    }

    /** Tells the writer and the request what the framer now holds. */
    void review() {
        long unfinished = assembler.unfinishedBytes();
        if (dialect.hasNoStart()) {
            hearing.noteLeftover(unfinished == 0 ? leftoversAreUsual : looksLeftOver(unfinished) && !isLineFeed());
        }
        Request request = requests.get();
        long begun = assembler.position() - unfinished;
        if (request != null && request.firstPosition() <= assembler.position()) {
            long from = Math.max(Math.max(begun, request.firstPosition()), assembler.position() - REMEMBERED);
            request.noteUnfinished(from, recentFrom(from));
        }
    }

    private void clearLeftover(Request request) {
        leftoversAreUsual = looksLeftOver(assembler.unfinishedBytes()) && (isLineFeed() || request.followsAPause());
        if (leftoversAreUsual) {
            assembler.endAsNoise();
        }
    }

    private boolean looksLeftOver(long count) {
        boolean all = count > 0 && count <= MOST_LEFTOVER_BYTES;
        for (int back = 1; all && back <= count; back++) {
            all = isBlankOrGlitch(byteBefore(back));
        }
        return all;
    }

    /** Whether all that is unfinished is the second half of a CRLF, which needs no pause to prove it. */
    private boolean isLineFeed() {
        return dialect.endsAtReturn() && assembler.unfinishedBytes() == 1 && byteBefore(1) == '\n';
    }

    /** One pulse on an idle line reads as zeros and then ones, from the lowest bit: FF, FE, FC and so on to 00. */
    private static boolean isBlankOrGlitch(byte value) {
        return value == ' ' || value == '\t' || Bytes.isLineEnd(value) || (value <= 0 && Integer.bitCount(-value) <= 1);
    }

    private byte byteBefore(int back) {
        return recent[slot(assembler.position() - back)];
    }

    private void remember(byte[] bytes, int offset, int length) {
        int skipped = Math.max(0, length - REMEMBERED);
        int at = slot(assembler.position() + skipped);
        int toTheEnd = Math.min(length - skipped, REMEMBERED - at);
        System.arraycopy(bytes, offset + skipped, recent, at, toTheEnd);
        System.arraycopy(bytes, offset + skipped + toTheEnd, recent, 0, length - skipped - toTheEnd);
    }

    private byte[] recentFrom(long place) {
        byte[] bytes = new byte[(int) (assembler.position() - place)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = recent[slot(place + i)];
        }
        return bytes;
    }

    private static int slot(long place) {
        return (int) place & (REMEMBERED - 1);
    }
}
