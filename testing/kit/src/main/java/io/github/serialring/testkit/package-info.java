/** What the tests of several modules share. */
@NullMarked
package io.github.serialring.testkit;

import org.jspecify.annotations.NullMarked;
