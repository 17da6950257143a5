/** Spring Boot's auto-configuration of the component. */
@NullMarked
package io.github.serialring.springboot;

import org.jspecify.annotations.NullMarked;
