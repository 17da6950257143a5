package io.github.serialring.springboot;

import io.github.serialring.springboot.internal.ComponentProperty;
import io.github.serialring.springboot.internal.PropertiesCustomizer;
import org.apache.camel.spi.ComponentCustomizer;
import org.apache.camel.spring.boot.CamelAutoConfiguration;
import org.apache.camel.spring.boot.util.ConditionalOnHierarchicalProperties;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Gives the component its {@code camel.component.serialring.*} properties. */
@AutoConfiguration(after = CamelAutoConfiguration.class)
@ConditionalOnHierarchicalProperties({"camel.component", ComponentProperty.PREFIX})
public class SerialRingAutoConfiguration {
    @Bean
    ComponentCustomizer configureSerialRingComponent(Environment environment) {
        return new PropertiesCustomizer(environment);
    }
}
