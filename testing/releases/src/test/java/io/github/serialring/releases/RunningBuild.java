package io.github.serialring.releases;

import io.github.serialring.SerialRingConfiguration;
import io.github.serialring.SerialRingEndpoint;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.jar.Manifest;
import org.apache.camel.CamelContext;
import org.apache.camel.CatalogCamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.util.json.JsonObject;
import org.apache.camel.util.json.Jsoner;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Runs on one build's command-line jar, and writes the facts that only running code shows to the file it is given. */
final class RunningBuild {
    private final Properties facts = new Properties();

    public static void main(String[] arguments) throws Exception {
        Path file = Path.of(arguments[0]);
        RunningBuild build = new RunningBuild();
        build.addComponent(file.getParent());
        try (InputStream manifest = ClassLoader.getSystemResourceAsStream("META-INF/MANIFEST.MF")) {
            String main = new Manifest(manifest).getMainAttributes().getValue("Main-Class");
            build.addCommand("serialring", new CommandLine(Class.forName(main)).getCommandSpec());
        }
        try (Writer writer = Files.newBufferedWriter(file)) {
            build.facts.store(writer, null);
        }
    }

    private void addComponent(Path folder) throws Exception {
        String replay = "serialring:replay:" + Files.writeString(folder.resolve("capture"), "$A\n");
        MeterRegistry meters = new SimpleMeterRegistry();
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("meters", meters);
            RouteBuilder.addRoutes(
                    camel,
                    routes -> routes.from(replay + "?replayLoop=true&spoolDirectory=" + folder.resolve("spool"))
                            .stop());
            camel.start();
            ((SerialRingEndpoint) camel.getRoutes().get(0).getEndpoint())
                    .getCounters()
                    .keySet()
                    .forEach(name -> facts.put("counter " + name, "present"));
            meters.forEachMeter(meter -> addMeter(meter.getId()));

            SerialRingEndpoint plain = camel.getEndpoint(replay, SerialRingEndpoint.class);
            var component = plain.getComponent();
            JsonObject metadata = (JsonObject)
                    Jsoner.deserialize(((CatalogCamelContext) camel).getComponentParameterJsonSchema("serialring"));
            addInitialValues(
                    "component",
                    component,
                    component.getComponentPropertyConfigurer(),
                    metadata.getMap("componentProperties"));
            addInitialValues(
                    "endpoint", plain, component.getEndpointPropertyConfigurer(), metadata.getMap("properties"));
        }
    }

    private void addMeter(Meter.Id meter) {
        List<String> tags = meter.getTags().stream().map(Tag::getKey).toList();
        facts.put("meter " + meter.getName(), meter.getType() + " by " + tags);
    }

    /** A field can start with another value than the default in its annotation. */
    private void addInitialValues(String kind, Object target, PropertyConfigurer configurer, Map<String, ?> options) {
        for (String name : options.keySet()) {
            Object value = ((PropertyConfigurerGetter) configurer).getOptionValue(target, name, false);
            facts.put(
                    kind + " option " + name + " initial value",
                    value instanceof SerialRingConfiguration ? "a configuration" : String.valueOf(value));
        }
    }

    private void addCommand(String name, CommandSpec command) {
        List<String> required = command.args().stream()
                .filter(ArgSpec::required)
                .map(argument -> argument instanceof OptionSpec flag ? flag.longestName() : "an operand")
                .toList();
        facts.put("command " + name + " requires", required.toString());
        command.optionsMap().forEach((flag, option) -> facts.put("flag " + name + " " + flag, shape(option)));
        command.positionalParameters()
                .forEach(operand -> facts.put("operand " + name + " " + operand.index(), shape(operand)));
        command.subcommands().forEach((word, inner) -> addCommand(name + " " + word, inner.getCommandSpec()));
    }

    private static String shape(ArgSpec argument) {
        return "%s of %s split at '%s' with default '%s'"
                .formatted(
                        argument.arity(),
                        argument.auxiliaryTypes()[0].getSimpleName(),
                        argument.splitRegex(),
                        argument.defaultValueString());
    }
}
