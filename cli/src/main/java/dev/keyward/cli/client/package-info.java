/** The HTTP client of the commands: requests, responses, retries and credentials. */
@NullMarked
package dev.keyward.cli.client;

import org.jspecify.annotations.NullMarked;
