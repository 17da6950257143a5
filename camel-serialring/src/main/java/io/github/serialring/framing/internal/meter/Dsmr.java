package io.github.serialring.framing.internal.meter;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.checksum.Crc;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.TextProtocol;

/**
 * A smart meter's P1 telegram.
 *
 * <pre>
 * /ISK5 identification CR LF  lines of data  !  hhhh  CR LF
 * |---------- CRC-16 (ARC) ------------------|  none before DSMR 4
 * </pre>
 */
public final class Dsmr extends TextProtocol {
    private static final int OPENING_SIZE = 5;
    private static final int CRC_DIGITS = 4;

    private boolean text;

    @Override
    public String name() {
        return "dsmr";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return firstByte == '/';
    }

    @Override
    public Verdict examine(Candidate candidate) {
        byte[] bytes = candidate.bytes;
        if (candidate.available() < OPENING_SIZE) {
            return Verdict.MORE;
        }
        if (!opensTelegram(bytes, candidate.start)) {
            return Verdict.NO;
        }
        int at = resume(candidate, candidate.start + 1);
        for (; at < candidate.limit && bytes[at] != '!'; at++) {
            text &= Bytes.isText(bytes[at]) || Bytes.isLineEnd(bytes[at]) || bytes[at] == 0;
            // A meter without a CRC is cut short by the next opening; the rule waits for that to be whole.
            int opening = at - (OPENING_SIZE - 1);
            if (opening > candidate.start
                    && bytes[opening] == '/'
                    && opensTelegram(bytes, opening)
                    && Bytes.isDigit(bytes[at])) {
                scannedUpTo(candidate, at);
                return candidate.reject(opening, Status.PARTIAL);
            }
        }
        scannedUpTo(candidate, at);
        return at == candidate.limit ? Verdict.MORE : atClose(candidate, at + 1);
    }

    @Override
    protected void beginCandidate() {
        text = true;
    }

    private Verdict atClose(Candidate candidate, int afterClose) {
        int digits = Bytes.hexDigits(candidate.bytes, afterClose, Math.min(candidate.limit, afterClose + CRC_DIGITS));
        int afterDigits = afterClose + digits;
        int end = candidate.lineEndAt(afterDigits);
        if (end == Candidate.UNDECIDED || (afterDigits == candidate.limit && digits < CRC_DIGITS)) {
            return Verdict.MORE;
        }
        if (digits < CRC_DIGITS && end == afterDigits) {
            return candidate.reject(end, Status.PARTIAL);
        }
        if (digits == 0) {
            // In the middle of a line, this is more likely a damaged bracket.
            boolean sound = text && Bytes.isLineEnd(candidate.bytes[afterClose - 2]);
            return sound ? candidate.tentative(end, Status.UNCHECKED) : candidate.reject(end, Status.PARTIAL);
        }
        // Some meters leave out leading zeros.
        int given = Bytes.hexValue(candidate.bytes, afterClose, digits);
        return candidate.verified(end, Crc.IBM.of(0, candidate.bytes, candidate.start, afterClose) == given);
    }

    /** A slash, three letters for the maker and one more character, normally the digit 5. */
    private static boolean opensTelegram(byte[] bytes, int slash) {
        return Bytes.isLetter(bytes[slash + 1])
                && Bytes.wordEnd(bytes, slash + 1, slash + 4) == slash + 4
                && Bytes.isText(bytes[slash + 4]);
    }
}
