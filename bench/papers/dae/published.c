/* The tables as printed, misprints included. */
#include "bench/papers/dae/dae.h"

#define AT(x, ...)                                                                                 \
    {                                                                                              \
        .labels = {#x}, .at = (x), .published = { __VA_ARGS__ }                                    \
    }
#define BACKWARD(x, ...)                                                                           \
    {                                                                                              \
        .labels = {#x}, .trial = {.settings = "t1=-10"}, .at = (x), .published = { __VA_ARGS__ }   \
    }
#define COUNT(label, count, printed)                                                               \
    {                                                                                              \
        .labels = {label}, .at = (count), .published = { printed }                                 \
    }
#define DASSL_COUNTS(steps, rejected, evaluations, jacobians)                                      \
    {                                                                                              \
        COUNT("steps", SB_DAE_ACCEPTED, steps), COUNT("rejected", SB_DAE_REJECTED, rejected),      \
            COUNT("evaluations", SB_DAE_EVALUATIONS, evaluations),                                 \
            COUNT("Jacobians", SB_DAE_JACOBIANS, jacobians), {                                     \
            .labels = { NULL }                                                                     \
        }                                                                                          \
    }
#define RADAU5_COUNTS(steps, accepted, rejected, evaluations, jacobians, factorizations, solves)   \
    {                                                                                              \
        COUNT("steps", SB_DAE_ATTEMPTS, steps), COUNT("accepted", SB_DAE_ACCEPTED, accepted),      \
            COUNT("rejected", SB_DAE_REJECTED, rejected),                                          \
            COUNT("evaluations", SB_DAE_EVALUATIONS, evaluations),                                 \
            COUNT("Jacobians", SB_DAE_JACOBIANS, jacobians),                                       \
            COUNT("LU decompositions", SB_DAE_FACTORIZATIONS, factorizations),                     \
            COUNT("linear solves", SB_DAE_SOLVES, solves), {                                       \
            .labels = { NULL }                                                                     \
        }                                                                                          \
    }

const sb_paper_row sb_dae_values_621[] = {
    AT(0, "0.1000000000E+01", "0.0000000000E+00"),
    AT(1, "0.8795015006E+00", "-0.4757984996E+00"),
    AT(2, "-0.2041872563E+00", "-0.9789636645E+00"),
    AT(3, "-0.9688347838E+00", "-0.2477426641E+00"),
    AT(4, "-0.9990188721E+00", "-0.4276027400E-01"),
    AT(5, "-0.6851283926E+00", "-0.7283317595E+00"),
    AT(6, "0.5645477174E+00", "-0.8255042201E+00"),
    AT(7, "0.9961859922E+00", "-0.8689733379E-01"),
    AT(8, "0.9853129756E+00", "-0.1698778608E+00"),
    AT(9, "0.3682141699E+00", "-0.9296837137E+00"),
    AT(10, "-0.8115772951E+00", "-0.5844822734E+00"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_622[] = {
    AT(0, "0.1000000000E+01", "0.0000000000E+00"),
    AT(1, "0.8795328332E+00", "-0.4758128248E+00"),
    AT(2, "-0.2042128917E+00", "-0.9789203122E+00"),
    AT(3, "-0.9688684308E+00", "-0.2476518781E+00"),
    AT(4, "-0.9991221412E+00", "-0.4267367969E-01"),
    AT(5, "-0.6852563897E+00", "-0.7283108499E+00"),
    AT(6, "0.5646441095E+00", "-0.8253279488E+00"),
    AT(7, "0.9962728515E+00", "-0.8655024711E-01"),
    AT(8, "0.9855612854E+00", "-0.1695384548E+00"),
    AT(9, "0.3685838004E+00", "-0.9295984457E+00"),
    AT(10, "-0.8117276987E+00", "-0.5839949224E+00"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_631[] = {
    AT(0, "0.2000000000E+01", "-0.6600000000E+00"),
    AT(0.2, "0.1858188832E+01", "-0.7575585837E+00"),
    AT(0.4, "0.9069492018E+00", "-0.9069492018E+00"),
    AT(0.6, "0.1484551264E+01", "-0.1233128055E+01"),
    AT(0.8, "0.1083748147E+01", "-0.6207686279E+01"),
    AT(1, "-0.1863586036E+01", "0.7535888277E+00"),
    AT(1.2, "-0.1699644783E+01", "0.8998517064E+00"),
    AT(1.4, "-0.1493272169E+01", "0.1214168340E+01"),
    AT(1.6, "-0.1120353612E+01", "0.4389615940E+01"),
    AT(1.8, "0.1868953098E+01", "-0.7496773787E+00"),
    AT(2, "0.1706022520E+01", "-0.8929650991E+00"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_632[] = {
    AT(0, "0.2000000000E+01", "-0.6600000000E+00"),
    AT(0.2, "0.1858204676E+01", "-0.7575443999E+00"),
    AT(0.4, "0.1693209270E+01", "-0.9069428212E+00"),
    AT(0.6, "0.1484575388E+01", "-0.1233048474E+01"),
    AT(0.8, "0.1083921569E+01", "-0.6195343946E+01"),
    AT(1, "-0.1863646716E+01", "0.7535455796E+00"),
    AT(1.2, "-0.1699713795E+01", "0.8997617000E+00"),
    AT(1.4, "-0.1493387337E+01", "0.1213935300E+01"),
    AT(1.6, "-0.1120811876E+01", "0.4373845558E+01"),
    AT(1.8, "0.1869058815E+01", "-0.7496098398E+00"),
    AT(2, "0.1706167729E+01", "-0.8928088236E+00"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_641[] = {
    AT(0, "0.0000000000E+00"),   AT(0.1, "0.9983347389E-01"), AT(0.2, "0.1986698677E+00"),
    AT(0.3, "0.2955219490E+00"), AT(0.4, "0.3894216083E+00"), AT(0.5, "0.4794299565E+00"),
    AT(0.6, "0.5646476071E+00"), AT(0.7, "0.6442235985E+00"), AT(0.8, "0.7173620816E+00"),
    AT(0.9, "0.7833323466E+00"), AT(1, "0.8414759471E+00"),   {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_642[] = {
    AT(0, "0.0000000000E+00"),   AT(0.1, "0.9983347389E-01"), AT(0.2, "0.1986698593E+00"),
    AT(0.3, "0.2955218577E+00"), AT(0.4, "0.3894212026E+00"), AT(0.5, "0.4794295539E+00"),
    AT(0.6, "0.5646474364E+00"), AT(0.7, "0.6442231276E+00"), AT(0.8, "0.7173610736E+00"),
    AT(0.9, "0.7833314321E+00"), AT(1, "0.8414749838E+00"),   {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_643[] = {
    AT(0, "0.0000000000E+00"),   AT(0.1, "0.9966642867E-01"), AT(0.2, "0.1973223552E+00"),
    AT(0.3, "0.2909126948E+00"), AT(0.4, "0.3782748086E+00"), AT(0.5, "0.4570282005E+00"),
    AT(0.6, "0.5243338768E+00"), AT(0.7, "0.5762208042E+00"), {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_651[] = {
    BACKWARD(-10, "-0.1860210341E-16", "0.2610976758E+200"),
    BACKWARD(-8, "-0.2570236933E-16", "0.1342041424E+158"),
    BACKWARD(-6, "-0.2365326141E-14", "0.4594471877E+116"),
    BACKWARD(-4, "-0.1319363747E-13", "0.9533687826E+73"),
    BACKWARD(-2, "-0.4420550209E-11", "0.1188295646E+33"),
    AT(0, "1.0000000000E+01", "0.0000000000E+00"),
    AT(2, "0.2689010223E+44", "0.3322328557E-03"),
    AT(4, "0.7230807133E+87", "0.6688877475E-03"),
    AT(6, "0.1944379863+131", "0.1005684491E-02"),
    AT(8, "0.5228479980+174", "0.1342589501E-02"),
    AT(10, "0.1405949675+218", "0.1679588226E-02"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_values_652[] = {
    BACKWARD(-10, "0.4747760941E-14", "0.6663920309E+203"),
    BACKWARD(-8, "-0.4903333626E-13", "0.2560260791E+161"),
    BACKWARD(-6, "0.4055127546E-14", "0.7876786782E+116"),
    BACKWARD(-4, "0.2045322112E-11", "0.1477944393E+76"),
    BACKWARD(-2, "-0.4479671822E-11", "0.1204188262E+33"),
    AT(0, "0.1000000000E+01", "0.0000000000E+00"),
    AT(2, "0.2688117384E+44", "0.9001393152E-07"),
    AT(4, "0.7225975277E+87", "0.2088606472E-06"),
    AT(6, "0.1942427112+131", "0.3691675860E-06"),
    AT(8, "0.5221472676+174", "0.5720042493E-06"),
    AT(10, "0.1403593230+218", "0.7212839936E-06"),
    {.labels = {NULL}},
};

const sb_paper_row sb_dae_counts_621[] = DASSL_COUNTS("1692", "21", "2337", "172");
const sb_paper_row sb_dae_counts_622[] = RADAU5_COUNTS("62", "57", "2", "538", "53", "62", "160");
const sb_paper_row sb_dae_counts_631[] = DASSL_COUNTS("8385", "273", "14365", "1233");
const sb_paper_row sb_dae_counts_632[] =
    RADAU5_COUNTS("476", "463", "12", "3473", "294", "379", "1003");
const sb_paper_row sb_dae_counts_641[] = DASSL_COUNTS("1011", "10", "1327", "677");
const sb_paper_row sb_dae_counts_642[] = DASSL_COUNTS("1009", "0", "1185", "677");
const sb_paper_row sb_dae_counts_643[] = RADAU5_COUNTS("114", "65", "48", "474", "42", "87", "136");
const sb_paper_row sb_dae_counts_651[] = DASSL_COUNTS("55741", "140", "58279", "879");
const sb_paper_row sb_dae_counts_652[] =
    RADAU5_COUNTS("5038", "5038", "0", "22042", "2", "69", "5668");

const sb_paper_row sb_dae_stop_643[] = {
    {.labels = {"where it stops"}, .published = {"0.7975005", "0.3455723E-15"}},
    {.labels = {NULL}},
};
