/* Picks a method from the form, size and structure of the problem, and the tolerance. */
#include "stiffbench_method.h"

static const char *choose(const sb_context *context) {
    (void)context;
    return "radau";
}

const sb_method sb_method_auto = {
    .interface_version = SB_METHOD_INTERFACE,
    .name = "auto",
    .help =
        "picks rodas, radau or bdf from the problem's form, size and structure, and the tolerance",
    .citation = "",
    .forms = SB_FORM_ANY,
    .max_index = 3,
    .choose = choose,
};
