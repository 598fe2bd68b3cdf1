package org.loanscore.catalog;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.RunFailedException;

/**
 * Brings a schema into line with a lake. What is up to date is left as it is, because dropping a
 * table or view loses its grants.
 */
final class Registration {
  private static final Pattern FINGERPRINT =
      Pattern.compile("[\\[ ]" + Pattern.quote(Definition.PROPERTY) + "=(\\w+)");

  /** A table or view of ours that the schema has, whose fingerprint is empty for Delta. */
  private record Registered(boolean isView, String fingerprint, String location) {}

  private final String schema;
  private final String location;
  private final boolean isUnity;
  private final @Nullable ExternalLocation externalLocation;
  private final Map<String, Definition> wanted = new LinkedHashMap<>();
  private final List<String> repairs = new ArrayList<>();

  /** Plans for a lake that the catalog knows at this location. */
  Registration(RegisterOptions options, Lake lake, String location) throws IOException {
    this.schema = schemaOf(options);
    String credential = options.getStorageCredential();
    this.location = location;
    this.isUnity = RegisterJob.isForUnityCatalog(options);
    this.externalLocation =
        credential == null ? null : ExternalLocation.of(options, location, credential);
    for (SqlTable table : lake.tables()) {
      if (!table.isRaw()) {
        plan(table, lake);
      }
    }
    if (wanted.isEmpty()) {
      throw new UnusableInputException(
          "The run in %s wrote only raw tables, which are not registered. Score again without --tables."
              .formatted(lake.root()));
    }
    for (View view : lake.views()) {
      if (view.equals(ReserveBridge.VIEW) && !ReserveBridge.canBeRegistered(lake)) {
        continue;
      }
      wanted.put(
          view.name(),
          Definition.view(view.name(), view.heading(), view.query().apply(this::qualified)));
    }
  }

  private void plan(SqlTable table, Lake lake) throws IOException {
    wanted.put(table.name(), table.asExternalTable(location));
    // A catalog's own Delta reader can do more than ours, so there it is enough to have a log.
    PublishedTable published = table.published();
    if (published == null
        || !published.isDelta()
        || !PublishedTable.hasLog(lake.root(), published.table())) {
      lake.files(table);
    }
    // Hive keeps a list of partitions, where Unity Catalog lists the folders.
    if (!table.isDelta() && !table.partitionColumn().isEmpty() && !isUnity) {
      repairs.add("MSCK REPAIR TABLE %s SYNC PARTITIONS".formatted(qualified(table.name())));
    }
  }

  static String schemaOf(RegisterOptions options) {
    String catalog = options.getCatalog();
    return (catalog == null ? "" : Quote.name(catalog) + ".") + Quote.name(options.getSchema());
  }

  private String qualified(String name) {
    return schema + "." + Quote.name(name);
  }

  /** Statements that create what is missing, and drop nothing. */
  List<String> script() {
    List<String> script = new ArrayList<>();
    if (externalLocation != null) {
      script.add(externalLocation.create());
    }
    script.add(createSchema());
    wanted.values().forEach(each -> script.add(each.create(qualified(each.name()))));
    script.addAll(repairs);
    return script;
  }

  private String createSchema() {
    return "CREATE SCHEMA IF NOT EXISTS " + schema;
  }

  void applyTo(Catalog catalog, Console console) {
    if (externalLocation != null) {
      externalLocation.ensureIn(catalog);
    }
    catalog.execute(createSchema());
    Map<String, Registered> registered = findOurs(catalog);
    List<String> kept = new ArrayList<>();
    for (Definition definition : wanted.values()) {
      String name = qualified(definition.name());
      Registered before = registered.remove(definition.name());
      if (before != null && definition.isKnownBy(before.fingerprint(), before.location())) {
        if (!definition.isDelta()) {
          kept.add(name);
        }
        console.print("unchanged  %s", definition.name());
        continue;
      }
      if (before != null) {
        tryOut(catalog, definition, before);
        drop(catalog, definition.name(), before.isView());
      }
      catalog.execute(definition.create(name));
      console.print("%s    %s", before == null ? "created" : "updated", definition.name());
    }
    refresh(catalog, kept, console);
    repairs.forEach(catalog::execute);
    registered.forEach(
        (name, stale) -> {
          drop(catalog, name, stale.isView());
          console.print("removed    %s (not in this run)", name);
        });
    console.print("Registered in %s, in %s.", schema.replace("`", ""), catalog.description());
  }

  /** Creates it under another name, so that nothing is dropped that cannot be created again. */
  private void tryOut(Catalog catalog, Definition definition, Registered before) {
    String name = "loanscore_trial_" + UUID.randomUUID().toString().substring(0, 8);
    // Unity Catalog lets no two tables share a folder.
    boolean overlaps =
        isUnity && !definition.isView() && Locations.same(definition.location(), before.location());
    Definition trial = overlaps ? definition.at(location + "/_loanscore/" + name) : definition;
    catalog.execute(trial.create(qualified(name)));
    drop(catalog, name, trial.isView());
  }

  /** Each run's files have new names, and a session remembers the old ones. */
  private void refresh(Catalog catalog, List<String> names, Console console) {
    try {
      names.forEach(name -> catalog.execute("REFRESH TABLE " + name));
    } catch (RunFailedException e) {
      // Databricks documents the statement for clusters, and not for SQL warehouses.
      console.warn(
          "%s\nThe tables are registered, but a session that has read them may look for the earlier files. Delta tables need no refresh."
              .formatted(String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
    }
  }

  private void drop(Catalog catalog, String name, boolean isView) {
    catalog.execute((isView ? "DROP VIEW " : "DROP TABLE ") + qualified(name));
  }

  /** Fails, before any table is changed, if a name that is needed is someone else's. */
  private Map<String, Registered> findOurs(Catalog catalog) {
    Set<String> possible = Lake.possibleNames();
    Map<String, Registered> ours = new TreeMap<>();
    for (List<String> row : catalog.execute("SHOW TABLES IN " + schema)) {
      String name = row.get(1);
      boolean temporary = Boolean.parseBoolean(row.get(2));
      if (temporary || !possible.contains(name)) {
        continue;
      }
      Registered found = describe(catalog, name);
      if (found != null) {
        ours.put(name, found);
      } else if (wanted.containsKey(name)) {
        throw new UnusableInputException(
            ("%s exists in %s, and is not an external table or view that loanscore registered."
                    + " No table was changed. Rename it, or choose another --schema.")
                .formatted(qualified(name), catalog.description()));
      }
    }
    return ours;
  }

  /** Null unless it is ours, and dropping it would leave its files alone. */
  private @Nullable Registered describe(Catalog catalog, String name) {
    Map<String, String> details = new HashMap<>();
    catalog
        .execute("DESCRIBE TABLE EXTENDED " + qualified(name))
        .forEach(row -> details.put(row.get(0), row.get(1)));
    String type = details.getOrDefault("Type", "");
    String shown = details.getOrDefault("Location", "");
    String properties = details.getOrDefault("Table Properties", "");
    Matcher fingerprint = FINGERPRINT.matcher(properties);
    boolean keepsFiles =
        Set.of("EXTERNAL", "VIEW").contains(type)
            && !properties.toLowerCase(Locale.ROOT).contains("external.table.purge=true");
    if (details.getOrDefault("Provider", "").equalsIgnoreCase("delta")) {
      return keepsFiles && properties.contains(PublishedTable.MARK + "=")
          ? new Registered(false, "", shown)
          : null;
    }
    return keepsFiles && fingerprint.find()
        ? new Registered(type.equals("VIEW"), fingerprint.group(1), shown)
        : null;
  }
}
