/* Unicode property names. Each table is one string, so that it costs nothing at start-up. A space
 * ends an entry; "=" parts the names within one, of which the first is the one PCRE2 knows. */
#include "regex/property.h"

#include <unictype.h>

static const char CATEGORIES[] =
    "C=Other Cc=Control=cntrl Cf=Format Cn=Unassigned Co=Private_Use Cs=Surrogate L=Letter "
    "LC=Cased_Letter Ll=Lowercase_Letter Lm=Modifier_Letter Lo=Other_Letter Lt=Titlecase_Letter "
    "Lu=Uppercase_Letter M=Mark=Combining_Mark Mc=Spacing_Mark Me=Enclosing_Mark "
    "Mn=Nonspacing_Mark N=Number Nd=Decimal_Number=digit Nl=Letter_Number No=Other_Number "
    "P=Punctuation=punct Pc=Connector_Punctuation Pd=Dash_Punctuation Pe=Close_Punctuation "
    "Pf=Final_Punctuation Pi=Initial_Punctuation Po=Other_Punctuation Ps=Open_Punctuation "
    "S=Symbol Sc=Currency_Symbol Sk=Modifier_Symbol Sm=Math_Symbol So=Other_Symbol Z=Separator "
    "Zl=Line_Separator Zp=Paragraph_Separator Zs=Space_Separator ";

static const char BINARY_PROPERTIES[] =
    "Any ASCII ASCII_Hex_Digit=AHex Alphabetic=Alpha Bidi_Control=Bidi_C Bidi_Mirrored=Bidi_M "
    "Case_Ignorable=CI Cased Changes_When_Casefolded=CWCF Changes_When_Casemapped=CWCM "
    "Changes_When_Lowercased=CWL Changes_When_NFKC_Casefolded=CWKCF Changes_When_Titlecased=CWT "
    "Changes_When_Uppercased=CWU Dash Default_Ignorable_Code_Point=DI Deprecated=Dep "
    "Diacritic=Dia Emoji Emoji_Component=EComp Emoji_Modifier=EMod Emoji_Modifier_Base=EBase "
    "Emoji_Presentation=EPres Extended_Pictographic=ExtPict Extender=Ext Grapheme_Base=Gr_Base "
    "Grapheme_Extend=Gr_Ext Hex_Digit=Hex IDS_Binary_Operator=IDSB IDS_Trinary_Operator=IDST "
    "ID_Continue=IDC ID_Start=IDS Ideographic=Ideo Join_Control=Join_C "
    "Logical_Order_Exception=LOE Lowercase=Lower Math Noncharacter_Code_Point=NChar "
    "Pattern_Syntax=Pat_Syn Pattern_White_Space=Pat_WS Quotation_Mark=QMark Radical "
    "Regional_Indicator=RI Sentence_Terminal=STerm Soft_Dotted=SD Terminal_Punctuation=Term "
    "Unified_Ideograph=UIdeo Uppercase=Upper Variation_Selector=VS White_Space=WSpace=space "
    "XID_Continue=XIDC XID_Start=XIDS ";

/* As of Unicode 17. */
static const char SCRIPTS[] =
    "Adlam=Adlm Ahom Anatolian_Hieroglyphs=Hluw Arabic=Arab Armenian=Armn Avestan=Avst "
    "Balinese=Bali Bamum=Bamu Bassa_Vah=Bass Batak=Batk Bengali=Beng Beria_Erfe=Berf "
    "Bhaiksuki=Bhks Bopomofo=Bopo Brahmi=Brah Braille=Brai Buginese=Bugi Buhid=Buhd "
    "Canadian_Aboriginal=Cans Carian=Cari Caucasian_Albanian=Aghb Chakma=Cakm Cham Cherokee=Cher "
    "Chorasmian=Chrs Common=Zyyy Coptic=Copt=Qaac Cuneiform=Xsux Cypriot=Cprt Cypro_Minoan=Cpmn "
    "Cyrillic=Cyrl Deseret=Dsrt Devanagari=Deva Dives_Akuru=Diak Dogra=Dogr Duployan=Dupl "
    "Egyptian_Hieroglyphs=Egyp Elbasan=Elba Elymaic=Elym Ethiopic=Ethi Garay=Gara Georgian=Geor "
    "Glagolitic=Glag Gothic=Goth Grantha=Gran Greek=Grek Gujarati=Gujr Gunjala_Gondi=Gong "
    "Gurmukhi=Guru Gurung_Khema=Gukh Han=Hani Hangul=Hang Hanifi_Rohingya=Rohg Hanunoo=Hano "
    "Hatran=Hatr Hebrew=Hebr Hiragana=Hira Imperial_Aramaic=Armi Inherited=Zinh=Qaai "
    "Inscriptional_Pahlavi=Phli Inscriptional_Parthian=Prti Javanese=Java Kaithi=Kthi "
    "Kannada=Knda Katakana=Kana Kawi Kayah_Li=Kali Kharoshthi=Khar Khitan_Small_Script=Kits "
    "Khmer=Khmr Khojki=Khoj Khudawadi=Sind Kirat_Rai=Krai Lao=Laoo Latin=Latn Lepcha=Lepc "
    "Limbu=Limb Linear_A=Lina Linear_B=Linb Lisu Lycian=Lyci Lydian=Lydi Mahajani=Mahj "
    "Makasar=Maka Malayalam=Mlym Mandaic=Mand Manichaean=Mani Marchen=Marc Masaram_Gondi=Gonm "
    "Medefaidrin=Medf Meetei_Mayek=Mtei Mende_Kikakui=Mend Meroitic_Cursive=Merc "
    "Meroitic_Hieroglyphs=Mero Miao=Plrd Modi Mongolian=Mong Mro=Mroo Multani=Mult Myanmar=Mymr "
    "Nabataean=Nbat Nag_Mundari=Nagm Nandinagari=Nand New_Tai_Lue=Talu Newa Nko=Nkoo Nushu=Nshu "
    "Nyiakeng_Puachue_Hmong=Hmnp Ogham=Ogam Ol_Chiki=Olck Ol_Onal=Onao Old_Hungarian=Hung "
    "Old_Italic=Ital Old_North_Arabian=Narb Old_Permic=Perm Old_Persian=Xpeo Old_Sogdian=Sogo "
    "Old_South_Arabian=Sarb Old_Turkic=Orkh Old_Uyghur=Ougr Oriya=Orya Osage=Osge Osmanya=Osma "
    "Pahawh_Hmong=Hmng Palmyrene=Palm Pau_Cin_Hau=Pauc Phags_Pa=Phag Phoenician=Phnx "
    "Psalter_Pahlavi=Phlp Rejang=Rjng Runic=Runr Samaritan=Samr Saurashtra=Saur Sharada=Shrd "
    "Shavian=Shaw Siddham=Sidd Sidetic=Sidt SignWriting=Sgnw Sinhala=Sinh Sogdian=Sogd "
    "Sora_Sompeng=Sora Soyombo=Soyo Sundanese=Sund Sunuwar=Sunu Syloti_Nagri=Sylo Syriac=Syrc "
    "Tagalog=Tglg Tagbanwa=Tagb Tai_Le=Tale Tai_Tham=Lana Tai_Viet=Tavt Tai_Yo=Tayo Takri=Takr "
    "Tamil=Taml Tangsa=Tnsa Tangut=Tang Telugu=Telu Thaana=Thaa Thai Tibetan=Tibt Tifinagh=Tfng "
    "Tirhuta=Tirh Todhri=Todr Tolong_Siki=Tols Toto Tulu_Tigalari=Tutg Ugaritic=Ugar "
    "Unknown=Zzzz Vai=Vaii Vithkuqi=Vith Wancho=Wcho Warang_Citi=Wara Yezidi=Yezi Yi=Yiii "
    "Zanabazar_Square=Zanb ";

typedef struct PropertyKey {
    const char *key, *table, *prefix;
} PropertyKey;

static const PropertyKey KEYS[] = {
    {"General_Category=", CATEGORIES, ""},
    {"gc=", CATEGORIES, ""},
    {"Script=", SCRIPTS, "sc="},
    {"sc=", SCRIPTS, "sc="},
    {"Script_Extensions=", SCRIPTS, "scx="},
    {"scx=", SCRIPTS, "scx="},
    {"", CATEGORIES, ""},
    {"", BINARY_PROPERTIES, ""},
};

static const PropertyKey FOREIGN_KEYS[] = {
    {"", SCRIPTS, "sc="},
    {"Is", CATEGORIES, ""},
    {"Is", SCRIPTS, "sc="},
    {"Is", BINARY_PROPERTIES, ""},
};

/* Moves past `start` if the text begins with it. */
typedef bool TakeStart(Text *text, Text start);

static bool take_exactly(Text *text, Text start) {
    bool is_found = text_starts_with(*text, start);
    *text = text_from(*text, is_found ? start.length : 0);
    return is_found;
}

static Text without_separators(Text text) {
    while (text.length && (text.data[0] == ' ' || text.data[0] == '-' || text.data[0] == '_'))
        text = text_from(text, 1);
    return text;
}

static bool take_loosely(Text *text, Text start) {
    Text rest = without_separators(*text);
    for (; (start = without_separators(start)).length; start = text_from(start, 1)) {
        if (!rest.length || ascii_lower(rest.data[0]) != ascii_lower(start.data[0]))
            return false;
        rest = without_separators(text_from(rest, 1));
    }
    *text = rest;
    return true;
}

static bool is_name(TakeStart *take, Text text, Text name) {
    return take(&text, name) && !text.length;
}

/* The first name of the entry that has `name`, or empty text. */
static Text look_up(TakeStart *take, const char *table, Text name) {
    for (const char *entry = table, *at = table; *at;) {
        size_t length = strcspn(at, "= ");
        if (is_name(take, name, (Text){at, length}))
            return (Text){entry, strcspn(entry, "= ")};
        at += length + 1;
        if (at[-1] == ' ')
            entry = at;
    }
    return TEXT("");
}

static bool find(TakeStart *take, const PropertyKey *keys, size_t count, Text text,
                 UnicodeProperty *property) {
    for (size_t i = 0; i < count; i++) {
        Text rest = text;
        if (take(&rest, text_of(keys[i].key))) {
            property->prefix = keys[i].prefix;
            property->name = look_up(take, keys[i].table, rest);
            if (property->name.length)
                return true;
        }
    }
    return false;
}

bool unicode_property_find(Text text, bool negated, UnicodeProperty *property) {
    bool is_assigned = text_is(text, "Assigned");
    *property = (UnicodeProperty){"", TEXT("Cn"), negated != is_assigned};
    return is_assigned || find(take_exactly, KEYS, COUNT_OF(KEYS), text, property);
}

bool unicode_property_find_loosely(Text text, bool negated, UnicodeProperty *property) {
    *property = (UnicodeProperty){"", TEXT("LC"), negated};
    return text_is(text, "L&") || find(take_loosely, KEYS, COUNT_OF(KEYS), text, property) ||
           find(take_loosely, FOREIGN_KEYS, COUNT_OF(FOREIGN_KEYS), text, property);
}

bool unicode_block_find(Text text, uint32_t *first, uint32_t *last) {
    if (!take_loosely(&text, TEXT("In")) && !take_loosely(&text, TEXT("Is")) &&
        !take_loosely(&text, TEXT("Block=")) && !take_loosely(&text, TEXT("blk=")))
        return false;
    /* Java and .NET know this block by its older name. */
    if (is_name(take_loosely, text, TEXT("Greek")))
        text = TEXT("Greek and Coptic");
    const uc_block_t *blocks;
    size_t count;
    uc_all_blocks(&blocks, &count);
    for (size_t i = 0; i < count; i++) {
        if (is_name(take_loosely, text, text_of(blocks[i].name))) {
            *first = blocks[i].start;
            *last = blocks[i].end;
            return true;
        }
    }
    return false;
}

UnicodeProperty unicode_property_in_any_case(UnicodeProperty property) {
    Text name = property.name;
    if (text_is(name, "Lu") || text_is(name, "Ll") || text_is(name, "Lt"))
        property.name = TEXT("LC");
    else if (text_is(name, "Uppercase") || text_is(name, "Lowercase"))
        property.name = TEXT("Cased");
    return property;
}
