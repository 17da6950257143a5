package io.github.serialring.framing.internal.search;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * A place where a message may start, as {@link SearchFramer} shows it to a {@link Protocol}. The protocol answers with
 * one of the methods that return a {@link Verdict}. One instance is reused.
 */
public final class Candidate {
    public enum Verdict {
        /** No message starts here. */
        NO,
        /** More bytes must come before anything can be said. */
        MORE,
        /** A message, and the search goes on behind it. */
        ACCEPTED,
        /** A message, unless a verified one turns out to start inside it. */
        TENTATIVE,
        /** A damaged message. The search goes on at its second byte. */
        REJECTED
    }

    /** {@link #lineEndAt} cannot tell yet. */
    public static final int UNDECIDED = -1;

    public byte[] bytes = new byte[0];
    public int start;
    /** The end of the bytes that have come. */
    public int limit;
    /** The start's place in the stream, by which a protocol knows a candidate that it has scanned in part. */
    public long position;
    /** The byte before the start, or a line feed if a message ends there. */
    public byte previous;
    /** Whether a silence or the end of the stream follows the limit. */
    public boolean quiet;

    public int maxLength;

    public int end;
    public Status status = Status.UNFRAMED;

    public int available() {
        return limit - start;
    }

    public int u8(int offset) {
        return Bytes.u8(bytes, start + offset);
    }

    public int u16(int offset) {
        return Bytes.u16(bytes, start + offset);
    }

    /** Whether the bytes so far agree with {@code prefix}; there may be fewer of them. */
    public boolean mayBeginWith(byte[] prefix) {
        int length = Math.min(prefix.length, available());
        return Arrays.equals(bytes, start, start + length, prefix, 0, length);
    }

    /** The index after the CR, LF or CRLF at {@code at}; {@code at} itself if there is none; or {@link #UNDECIDED}. */
    public int lineEndAt(int at) {
        int next = at < limit && bytes[at] == '\r' ? at + 1 : at;
        if (next == limit) {
            return quiet ? next : UNDECIDED;
        }
        return bytes[next] == '\n' ? next + 1 : next;
    }

    public Verdict accept(int end, Status status) {
        return answer(Verdict.ACCEPTED, end, status);
    }

    public Verdict tentative(int end, Status status) {
        return answer(Verdict.TENTATIVE, end, status);
    }

    public Verdict reject(int end, Status status) {
        return answer(Verdict.REJECTED, end, status);
    }

    /** Accepts a valid message and rejects any other. */
    public Verdict judge(int end, Status status) {
        return status.isValid() ? accept(end, status) : reject(end, status);
    }

    public Verdict verified(int end, boolean checksumMatches) {
        return judge(end, checksumMatches ? Status.OK : Status.BAD_CHECKSUM);
    }

    private Verdict answer(Verdict verdict, int end, Status status) {
        this.end = end;
        this.status = status;
        return verdict;
    }
}
