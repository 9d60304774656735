//! What a layer's name says that it holds, in the languages that plans commonly come in.

use super::Role;

/// The first list with a match decides, so that "exit signs" are no exits and "ground floor walls" are walls.
/// A word matches a whole word or its plural. A `*` before or after it stands for any letters.
const WORDS: [(Role, &str); 9] = [
    (
        Role::Ignore,
        "text* *text txt dim dimension* anno annot* label* iden tag note sign signage symb* title* legend* \
         grid axis axes axe eje defpoints viewport* vport* *waypoint* *journey* route* *bemass* *masskett* \
         *beschrift* achse* raster plankopf *schriftfeld* cote cotation* cota quote quota quotatur* testo \
         testi tekst* maatvoering wymiar* opis cartouche размер* текст* оси *标注* *文字* *轴线* *寸法* *치수*",
    ),
    (
        Role::Exit,
        "exit egress *ausgang* *ausgaeng* *fluchttur* sortie salida uscita uscite saida *uitgang* wyjsci* \
         *utgang* *udgang* vychod* cikis выход* εξοδο* *出口* *非常口* *출구*",
    ),
    (
        Role::Door,
        "door* *doors opening* entrance eingang entree entrada ingresso swing* tur turen tuer tueren *turen \
         *tueren *innentur* *aussentur* *eingangstur* porte puerta porta deur deuren drzwi dorr* dvere kapi \
         *offnung* *oeffnung* ouverture* abertura* двер* *门* *門* *扉* *ドア* 문",
    ),
    (
        Role::Ignore,
        "furn* chair* table desk sofa bed seat* fixt* equip* eqpm sanit* plumb* elec* elek* powr light lighting \
         lite hvac ceil* clng roof* *mobel* *moebel* *moblier* *einricht* stuhl* tisch* decke* dach mobil* \
         meuble* mueble* arred* meubel* meubil* meble мебел* *家具* *가구*",
    ),
    (
        Role::Obstacle,
        "*obstac* obstruct* *obstak* *hindernis* ostacol* przeszkod* column* col pillar* pier *stutze* \
         *stuetze* *saule* *saeule* *pfeiler* poteau* pilier* colonn* coluna pilar pilastr* kolom* slup* hole \
         void barrier* kiosk* nonpublic opentobelow unwalkable nonwalkable препятств* колонн* *柱* *障碍* *障害* \
         *기둥*",
    ),
    (
        Role::Wall,
        "*wall* partition* window* glaz* fence* railing* facade* *wand* *waende* *mauer* *fenster* mur muro \
         muri muratur* cloison* fenetre* pared* paret* tabique* ventana* finestr* janela* muur muren *scian* \
         okna okno *vagg* *vegg* vaeg* seina* stena steny zdi duvar* fal falak стен* перегород* окн* τοιχ* \
         *墙* *牆* *壁* *窗* *窓* *벽*",
    ),
    (
        Role::Crowd,
        "*distribution* crowd* people agent spawn* occupant* pedestrians personen foule multitud толпа *人群*",
    ),
    (
        Role::Ignore,
        "patt pattern tile tiling finish* fnsh hral frame border sheet rahmen planrahmen cadre cajetin рамка \
         *图框* topo topogr* terrain landscap* vegeta* plant tree baum baume baeume arbre arbol beam unterzug \
         poutre viga stair* strs treppe* escalier* escalera* escada* лестниц*",
    ),
    (
        Role::Floor,
        "*walkable* walkway* floor flor slab outline boundary perimeter footprint corridor *begehbar* *boden* \
         *umriss* sol plancher contour suelo piso pavimento contorno vloer podloga golv gulv пол *地板* *地面* \
         *床* *바닥*",
    ),
];

/// These name a whole drawing, not its floor.
const NEUTRAL: &str = "plan drawing";

/// A door layer with one of these in its name holds the windows too.
const WITH_WINDOWS: &str = "*window* *fenster* *fenetre* *ventana* *finestr* *janela* okna окн* *窗* *窓* opening* \
                            *offnung* *oeffnung* ouverture* abertura*";

pub fn includes_windows(name: &str) -> bool {
    has_any(&words(name), WITH_WINDOWS)
}

fn has_any(words: &[String], list: &str) -> bool {
    list.split_whitespace().any(|pattern| words.iter().any(|word| matches(pattern, word)))
}

pub fn role(name: &str) -> Option<Role> {
    let words = words(name);
    let has = |list: &str| has_any(&words, list);
    let role = WORDS.iter().find(|(_, list)| has(list))?.0;
    match role {
        Role::Floor if has(NEUTRAL) => None,
        // "Ground floor" names a storey, which is drawn with walls.
        Role::Floor if has("floor") && has("ground first second third upper lower top st nd rd th") => None,
        _ => Some(role),
    }
}

fn matches(pattern: &str, word: &str) -> bool {
    let stem = pattern.trim_matches('*');
    match (pattern.starts_with('*'), pattern.ends_with('*')) {
        (true, true) => word.contains(stem),
        (true, false) => word.ends_with(stem),
        (false, true) => word.starts_with(stem),
        (false, false) => matches!(word.strip_prefix(stem), Some("" | "s" | "es")),
    }
}

/// In lower case without accents, split at everything but letters and inside camelCase, less those that only end like
/// doors.
fn words(name: &str) -> Vec<String> {
    const ACCENTED: &str = "àáâãäåąçćčèéêëęěìíîïıłñńòóôõöøřśšşùúûüýźżžέίό";
    const PLAIN: &str = "aaaaaaaccceeeeeeiiiiilnnoooooorsssuuuuyzzzειο";
    let (mut plain, mut follows_lower) = (String::new(), false);
    for letter in name.chars().take(200).filter(|letter| !('\u{300}'..='\u{36f}').contains(letter)) {
        if follows_lower && letter.is_uppercase() {
            plain.push(' ');
        }
        follows_lower = letter.is_lowercase() && letter != 'ß';
        for lower in letter.to_lowercase() {
            match ACCENTED.chars().zip(PLAIN.chars()).find(|(accented, _)| *accented == lower) {
                Some((_, bare)) => plain.push(bare),
                None => plain.push(lower),
            }
        }
    }
    let plain = plain.replace('ß', "ss").replace('æ', "ae");
    let words = plain.split(|letter: char| !letter.is_alphabetic());
    words.filter(|word| !["", "indoors", "outdoors"].contains(word)).map(String::from).collect()
}
