package io.github.serialring.guest.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.NativeLibrary;
import io.github.serialring.internal.link.PortList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The guest's one JVM, since each start is slow under emulation. It answers each line of its input with a line. */
public final class Agent {
    public static final String DONE = "done";

    private Application application = new Application();

    private Agent() {}

    public static void main(String[] arguments) throws IOException {
        Agent agent = new Agent();
        System.out.print(Words.join(List.of(DONE)));
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            List<String> request = Words.split(line);
            List<String> answer = new ArrayList<>(List.of(DONE));
            try {
                answer.addAll(agent.perform(request.get(0), request.subList(1, request.size())));
            } catch (Exception | LinkageError e) {
                answer = List.of(Application.describe(e));
            }
            System.out.print(Words.join(answer));
        }
    }

    /** Byte by byte, since a Reader asks how much is available, which a virtio port cannot say. */
    private static String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
            line.append((char) next);
        }
        return line.toString();
    }

    private List<String> perform(String command, List<String> arguments) throws Exception {
        switch (command) {
            case "consume" -> application.consume(arguments.get(0));
            case "stall" -> application.stall();
            case "proceed" -> application.proceed();
            case "suspend" -> application.suspend();
            case "resume" -> application.resume();
            case "send" -> application.send(arguments.get(0), arguments.get(1), arguments.subList(2, arguments.size()));
            case "stop" -> {
                application.stop();
                application = new Application();
            }
            case "become" -> call("seteuid", Integer.valueOf(arguments.get(0)));
            case "close" -> call("close", Integer.valueOf(arguments.get(0)));
            case "ioctl" -> {
                int[] value = {Integer.parseInt(arguments.get(2))};
                call("ioctl", Integer.valueOf(arguments.get(0)), Integer.valueOf(arguments.get(1)), value);
            }
            default -> {
                return ask(command, arguments);
            }
        }
        return List.of();
    }

    private List<String> ask(String question, List<String> arguments) throws Exception {
        return switch (question) {
            case "messages" -> application.messages();
            case "counter" -> List.of(String.valueOf(application.counter(arguments.get(0))));
            case "state" -> List.of(application.state());
            case "outcome" -> List.of(application.outcome());
            case "ports" ->
                PortList.scan().stream()
                        .map(port -> port + " " + port.stablePath())
                        .toList();
            case "open" -> List.of(String.valueOf(call("open", arguments.get(0), Integer.valueOf(arguments.get(1)))));
            case "shell" -> List.of(shell(arguments.get(0)));
            default -> throw new IllegalArgumentException("unknown command " + question);
        };
    }

    private static String shell(String command) throws IOException, InterruptedException {
        Process shell = new ProcessBuilder("/busybox/sh", "-c", command)
                .redirectErrorStream(true)
                .start();
        String output = new String(shell.getInputStream().readAllBytes(), ISO_8859_1).strip();
        if (shell.waitFor() != 0) {
            throw new IOException(command + " failed: " + output);
        }
        return output;
    }

    private static int call(String function, Object... arguments) throws IOException {
        int result = NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
        if (result < 0) {
            throw new IOException(function + " failed");
        }
        return result;
    }
}
