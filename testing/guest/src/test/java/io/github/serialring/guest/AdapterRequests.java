package io.github.serialring.guest;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the emulated FTDI chips are told from now on, in words such as "DTR off", "break on" and "baud 9600". */
final class AdapterRequests {
    private static final Pattern REQUEST =
            Pattern.compile("got control 0x(\\p{XDigit}+), value 0x(\\p{XDigit}+)|baud rate (\\d+)");
    private static final String SET_MODEM_LINES = "4001";
    private static final String SET_DATA = "4004";
    private static final int BREAK = 1 << 14;

    private final Emulator emulator;
    private final int from;

    AdapterRequests(Emulator emulator) {
        this.emulator = emulator;
        from = emulator.trace().length();
    }

    List<String> all() {
        List<String> words = new ArrayList<>();
        for (Matcher request = REQUEST.matcher(emulator.trace().substring(from)); request.find(); ) {
            if (request.group(3) != null) {
                words.add("baud " + request.group(3));
                continue;
            }
            int value = Integer.parseInt(request.group(2), 16);
            if (request.group(1).equals(SET_MODEM_LINES)) {
                addLine(words, "DTR", value);
                addLine(words, "RTS", value >> 1);
            } else if (request.group(1).equals(SET_DATA)) {
                words.add((value & BREAK) == 0 ? "break off" : "break on");
            }
        }
        return words;
    }

    /** The rate that was set last, or "" if none was. */
    String baudRate() {
        return all().stream().filter(word -> word.startsWith("baud")).reduce("", (earlier, later) -> later);
    }

    /** Bit 8 says that the line is to be set, and bit 0 how. */
    private static void addLine(List<String> words, String line, int value) {
        if ((value & 0x100) != 0) {
            words.add(line + ((value & 1) == 0 ? " off" : " on"));
        }
    }
}
