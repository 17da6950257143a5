package io.github.serialring.framing.internal.gnss;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.TextProtocol;

/** NovAtel's abbreviated lines, such as {@code <OK}. They have no checksum, so their form is checked strictly. */
final class OemReply extends TextProtocol {
    @Override
    public String name() {
        return "oem-reply";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return firstByte == '<';
    }

    @Override
    public Verdict examine(Candidate candidate) {
        byte[] bytes = candidate.bytes;
        // In the middle of a line this is data, as in AIS, unless it follows a prompt such as [COM1].
        if (Bytes.isText(candidate.previous) && candidate.previous != ']') {
            return Verdict.NO;
        }
        if (candidate.available() < 3) {
            return Verdict.MORE;
        }
        byte second = bytes[candidate.start + 1];
        byte third = bytes[candidate.start + 2];
        boolean indented = second == ' ' || second == '\t';
        if (indented ? !Bytes.isText(third) : !(Bytes.isUpperCase(second) && Bytes.isLetter(third))) {
            return Verdict.NO;
        }
        int stop = resume(candidate, candidate.start + 1);
        while (stop < candidate.limit && Bytes.isText(bytes[stop])) {
            stop++;
        }
        scannedUpTo(candidate, stop);
        int end = stop == candidate.limit ? Candidate.UNDECIDED : candidate.lineEndAt(stop);
        if (end == Candidate.UNDECIDED) {
            return Verdict.MORE;
        }
        return end == stop ? Verdict.NO : candidate.tentative(end, Status.UNCHECKED);
    }
}
