// Build tool: writes manifest.ttl, kalm.ttl and presets.ttl into the current folder.
#include "catalogue.h"
#include "turtle.h"

#include <stdio.h>
#include <stdlib.h>

static const char prefixes[] = "@prefix atom: <http://lv2plug.in/ns/ext/atom#> .\n"
                               "@prefix doap: <http://usefulinc.com/ns/doap#> .\n"
                               "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
                               "@prefix log: <http://lv2plug.in/ns/ext/log#> .\n"
                               "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix opts: <http://lv2plug.in/ns/ext/options#> .\n"
                               "@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .\n"
                               "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
                               "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                               "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
                               "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
                               "@prefix rsz: <http://lv2plug.in/ns/ext/resize-port#> .\n"
                               "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
                               "@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .\n"
                               "@prefix units: <http://lv2plug.in/ns/extensions/units#> .\n"
                               "@prefix urid: <http://lv2plug.in/ns/ext/urid#> .\n";

static const char project[] =
    "\n<urn:kalm:project>\n\ta doap:Project ;\n\tdoap:name \"Kalm\" ;\n"
    "\tdoap:maintainer [ a foaf:Person ; foaf:name \"" PROJECT_MAKER "\" ] .\n";

static const char keep_profile_property[] =
    "\n<" STATE_KEEP_PROFILE_URI ">\n\ta rdf:Property ;\n"
    "\trdfs:label \"Leave the learned noise profile as it is\" .\n";

static void print_manifest_entries(const Plugin* plugin, const float* defaults) {
    (void)defaults;
    print_plugin_manifest(plugin);
    print_editor_manifest(plugin);
    print_preset_manifest(plugin);
}

static bool write_file(const char* name, const char* preamble,
                       void (*print_part)(const Plugin* plugin, const float* defaults)) {
    if (!freopen(name, "w", stdout)) {
        perror(name);
        return false;
    }
    printf("%s%s", prefixes, preamble);
    for (size_t i = 0; catalogue_at(i); i++) {
        float defaults[PLUGIN_MAX_PORTS];
        const KalmStatus status = plugin_defaults(catalogue_at(i), defaults);
        if (status != KALM_OK) {
            fprintf(stderr, "%s: %s\n", catalogue_at(i)->uri, kalm_status_message(status));
            return false;
        }
        print_part(catalogue_at(i), defaults);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror(name);
        return false;
    }
    return true;
}

int main(void) {
    const bool written = write_file("manifest.ttl", "", print_manifest_entries) &&
                         write_file("kalm.ttl", project, print_plugin) &&
                         write_file("presets.ttl", keep_profile_property, print_presets);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
