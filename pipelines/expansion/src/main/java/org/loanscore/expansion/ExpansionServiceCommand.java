package org.loanscore.expansion;

import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;

/** Serves the library's steps until it is stopped. */
public final class ExpansionServiceCommand implements Command<ServiceOptions> {
  @Override
  public String name() {
    return "expansion-service";
  }

  @Override
  public String summary() {
    return "Serve the steps to Beam Python and Beam YAML on this machine.";
  }

  @Override
  public Class<ServiceOptions> optionsType() {
    return ServiceOptions.class;
  }

  @Override
  public void run(ServiceOptions options, String parameter, Console console) {
    LoopbackServer server = new LoopbackServer(options);
    console.progress("Serving the steps at %s. Ctrl-C stops it.", server.address());
    server.awaitEnd();
  }
}
