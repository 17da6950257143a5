package io.github.serialring.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names the framing of a sample, trying those with the strongest evidence first. */
final class Detector {
    private static final double VERIFIED_SHARE = 0.3;
    private static final double UNVERIFIED_SHARE = 0.6;
    private static final int FEWEST_UNVERIFIED = 3;

    private Detector() {}

    static Optional<Guess> detect(byte[] sample) {
        return sample.length == 0 ? Optional.empty() : asItIs(sample).or(() -> withSevenBits(sample));
    }

    private static Optional<Guess> asItIs(byte[] sample) {
        return Stream.concat(protocols(sample), packets(sample))
                .max(Comparator.comparing(Guess::verified).thenComparing(Guess::share))
                .or(() -> victron(sample))
                .or(() -> text(sample));
    }

    private static Stream<Guess> protocols(byte[] sample) {
        return Stream.of("gnss", "dsmr", "modbus-rtu").flatMap(kind -> {
            Tally found = new Tally("framing=" + kind, sample, body -> true);
            boolean verified = found.verified() > 1 || (found.verified() == 1 && found.share() >= UNVERIFIED_SHARE);
            int fewest = kind.equals("dsmr") ? 1 : FEWEST_UNVERIFIED;
            boolean fits = verified
                    ? found.share() >= VERIFIED_SHARE
                    : found.messages() >= fewest && found.share() >= UNVERIFIED_SHARE;
            return fits ? Stream.of(found.toGuess(verified)) : Stream.empty();
        });
    }

    /** Any bytes decode as SLIP or COBS, so only a CRC can speak for them. */
    private static Stream<Guess> packets(byte[] sample) {
        Stream.Builder<Guess> guesses = Stream.builder();
        for (String kind : List.of("slip", "cobs")) {
            for (String checksum : List.of("crc16-modbus", "crc16-xmodem", "crc16-ccitt-false", "crc32")) {
                for (String order : List.of("big", "little")) {
                    String options = "framing=" + kind + "&checksum=" + checksum + "&byteOrder=" + order;
                    Tally found = new Tally(options, sample, body -> false);
                    if (found.verified() >= FEWEST_UNVERIFIED && found.share() >= UNVERIFIED_SHARE) {
                        guesses.add(found.toGuess(true));
                    }
                }
            }
        }
        return guesses.build();
    }

    /** Victron's VE.Direct blocks, whose bytes sum to zero. The tab is written in hex so that the URI pastes anywhere. */
    private static Optional<Guess> victron(byte[] sample) {
        Tally found = new Tally(
                "framing=delimiter&delimiter=hex:436865636b73756d09&trailerLength=1&strip=false",
                sample,
                body -> IntStream.range(0, body.length).map(i -> body[i]).sum() % 256 == 0);
        return found.messages() > 0 && found.share() >= VERIFIED_SHARE
                ? Optional.of(found.toGuess(true))
                : Optional.empty();
    }

    private static Optional<Guess> text(byte[] sample) {
        return fit("framing=delimiter&start=hex:02&delimiter=hex:03", sample, Bodies::isPlainText)
                .or(() -> fit(
                        "framing=marker",
                        sample,
                        body -> (body[0] == '$' || body[0] == '#') && Bodies.isPlainText(body)))
                .or(() -> fit("framing=line", sample, Bodies::isMostlyText));
    }

    private static Optional<Guess> fit(String options, byte[] sample, Predicate<byte[]> plausible) {
        Tally found = new Tally(options, sample, plausible);
        boolean fits = found.messages() >= FEWEST_UNVERIFIED
                && found.share() >= UNVERIFIED_SHARE
                && Bodies.isMostlyText(sample);
        return fits ? Optional.of(found.toGuess(false)) : Optional.empty();
    }

    /** Seven data bits read as eight carry their parity in the top bit. */
    private static Optional<Guess> withSevenBits(byte[] sample) {
        byte[] masked = new byte[sample.length];
        int odd = 0;
        for (int i = 0; i < sample.length; i++) {
            masked[i] = (byte) (sample[i] & 0x7F);
            odd += Integer.bitCount(sample[i] & 0xFF) % 2;
        }
        if (Math.min(odd, sample.length - odd) * 50 > sample.length) {
            return Optional.empty();
        }
        String line = "dataBits=7&parity=" + (odd * 2 > sample.length ? "odd" : "even") + "&";
        return asItIs(masked)
                .map(guess -> new Guess(line + guess.options(), guess.verified(), guess.share(), guess.counts()));
    }
}
