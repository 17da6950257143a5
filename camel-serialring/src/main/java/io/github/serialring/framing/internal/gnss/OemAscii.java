package io.github.serialring.framing.internal.gnss;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.TextProtocol;
import org.jspecify.annotations.Nullable;

/**
 * NovAtel's and Unicore's ASCII logs.
 *
 * <pre>
 * #BESTPOSA,header;fields  *hhhhhhhh  CR LF
 * or %                     CRC-32
 * </pre>
 *
 * The fields may hold another log (RXCONFIGA) or span lines (UNILOGLIST), so a log ends at the first star whose CRC is
 * right. Unicore's #MODE ends in an XOR of two digits, and some of its lists have a header line and no checksum.
 */
final class OemAscii extends TextProtocol {
    private static final int CRC_DIGITS = 8;
    private static final int LONGEST_NAME = 40;

    private final OemCrc crc = new OemCrc();
    // These two count from the start of the candidate.
    private int crcCovers;
    private int firstLineEnd;

    @Override
    public String name() {
        return "oem-ascii";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return firstByte == '#' || firstByte == '%';
    }

    @Override
    public Verdict examine(Candidate candidate) {
        byte[] bytes = candidate.bytes;
        int name = candidate.start + 1;
        int nameEnd = Bytes.wordEnd(bytes, name, Math.min(candidate.limit, name + LONGEST_NAME));
        if (nameEnd == candidate.limit) {
            return Verdict.MORE;
        }
        if (nameEnd - name < 3 || (bytes[nameEnd] != ',' && bytes[nameEnd] != '_')) {
            return Verdict.NO;
        }
        for (int at = resume(candidate, name); at < candidate.limit; at++) {
            byte value = bytes[at];
            if (value == '*' || value < ' ') {
                scannedUpTo(candidate, at);
                Verdict verdict = value == '*' ? atStar(candidate, at) : atControl(candidate, at);
                if (verdict != Verdict.NO) {
                    return verdict;
                }
            }
        }
        scannedUpTo(candidate, candidate.limit);
        return Verdict.MORE;
    }

    @Override
    protected void beginCandidate() {
        crc.begin();
        crcCovers = 1;
        firstLineEnd = 0;
    }

    @Override
    public @Nullable String typeOf(byte[] bytes, int from, int to) {
        return nameAt(bytes, from + 1, to);
    }

    /** {@code NO} means that the log goes on. */
    private Verdict atStar(Candidate candidate, int star) {
        byte[] bytes = candidate.bytes;
        int digits = Bytes.hexDigits(bytes, star + 1, Math.min(candidate.limit, star + 1 + CRC_DIGITS));
        int afterDigits = star + 1 + digits;
        int end = candidate.lineEndAt(afterDigits);
        if (end == Candidate.UNDECIDED || (afterDigits == candidate.limit && digits < CRC_DIGITS)) {
            return Verdict.MORE;
        }
        int given = Bytes.hexValue(bytes, star + 1, digits);
        int sum = crc.add(bytes, candidate.start + crcCovers, star);
        crcCovers = star - candidate.start;
        if (digits == CRC_DIGITS && sum == given) {
            return candidate.accept(end, Status.OK);
        }
        if (end == afterDigits || digits == 0) {
            return Verdict.NO;
        }
        return digits == 2 && firstLineEnd == 0 && Bytes.xor(bytes, candidate.start, star) == given
                ? candidate.tentative(end, Status.OK)
                : candidate.reject(end, Status.BAD_CHECKSUM);
    }

    /** {@code NO} means that the log goes on. Bytes above 127 count as text until the CRC says otherwise. */
    private Verdict atControl(Candidate candidate, int at) {
        byte value = candidate.bytes[at];
        if (value == '\t' || (value < 0 && firstLineEnd == 0)) {
            return Verdict.NO;
        }
        if (!Bytes.isLineEnd(value)) {
            return withoutChecksum(candidate, at);
        }
        int end = candidate.lineEndAt(at);
        if (end == Candidate.UNDECIDED) {
            return Verdict.MORE;
        }
        if (firstLineEnd == 0) {
            firstLineEnd = end - candidate.start;
        }
        if (end == candidate.limit) {
            return candidate.quiet && isListHeader(candidate) ? withoutChecksum(candidate, end) : Verdict.MORE;
        }
        return "$#%!".indexOf(candidate.bytes[end]) >= 0 ? withoutChecksum(candidate, end) : Verdict.NO;
    }

    private Verdict withoutChecksum(Candidate candidate, int stop) {
        int end = firstLineEnd == 0 ? stop : candidate.start + firstLineEnd;
        return isListHeader(candidate)
                ? candidate.tentative(end, Status.UNCHECKED)
                : candidate.reject(end, Status.PARTIAL);
    }

    private boolean isListHeader(Candidate candidate) {
        return firstLineEnd > 0
                && candidate.bytes[bodyEnd(candidate.bytes, candidate.start, candidate.start + firstLineEnd) - 1]
                        == ';';
    }
}
