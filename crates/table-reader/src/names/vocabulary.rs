//! Words that tell what a row or a column is for, in the languages that tables often come in.
//!
//! A name is one kind of evidence only. What these lists miss is left to the values.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::cell::words;

/// Words in lower case and without accents, between spaces. `*` stands for the rest of a compound.
/// A word of a script without spaces is found anywhere in a name.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary(&'static str);

macro_rules! vocabularies {
    ($($(#[$doc:meta])* $name:ident = $words:literal;)+) => {
        $($(#[$doc])* pub(crate) const $name: Vocabulary = Vocabulary($words);)+
    };
}

vocabularies! {
    JOB = "job jobs task tasks order orders product products part parts item items auftrag* \
        auftrage aufgabe produkt werkstuck tache taches travail travaux commande produit piece \
        trabajo trabajos tarea tareas pedido orden producto pieza tarefa tarefas trabalho ordem \
        produto lavoro lavori commessa ordine prodotto taak opdracht zadanie zadania zlecenie \
        zakazka uloha jobb is siparis pekerjaan congviec tyo tilaus munka работа задача задание \
        заказ деталь изделие 工件 作业 任务 订单 仕事 ジョブ 製品 작업";
    MACHINE = "machine machines mach mc stage stages workstation workcenter workcentre resource \
        maschine maschinen arbeitsplatz stufe poste maquina maquinas etapa macchina macchine \
        maszyna maszyny stanowisko stroj maskin makine mesin машина станок 机器 机床 设备 機器 \
        機械 マシン 기계";
    /// Words that may stand for a machine, and as well for a job.
    STAGE = "station department process operation step crew team abteilung prozess arbeitsgang \
        vorgang atelier proceso operacion processo operacao fase reparto operacja операция 工序 \
        工程 공정";
    /// Several of the crews or the machines that a stage may have.
    CREWS = "crews machines teams gangs stations workstations workers resources maschinen kolonnen \
        equipes postes maquinas cuadrillas equipos equipas macchine squadre ploegen maszyn \
        maskiner бригад бригады станков машин";
    /// Words that make a count of what stands beside them.
    COUNT = "no nos nr nb num number numbers count # qty parallel parallele identical available \
        anzahl anz zahl nombre numero cantidad quantidade aantal liczba antal количество число";
    /// A count of crews in one word.
    CREW_COUNT = "maschinenanzahl maschinenzahl 机器数 设备数 机床数 機械数 台数";
    /// Counts of people and of their teams. A plural such as "machines" may name a stage.
    HEADCOUNT = "crews teams gangs workers operators people persons men labourers laborers manpower \
        headcount staff crewsize teamsize gangsize kolonnen mitarbeiter arbeiter personen ouvriers \
        effectif equipes operarios trabajadores cuadrillas operai squadre ploegen рабочих бригад 人数";
    /// Words that make a count of whatever follows them.
    NUMBER_OF = "n num nb number anzahl nombre numero aantal liczba";
    /// Words that join the others, as in "number of crews per stage".
    JOINING = "of per at in each der je pro de du d di par por";

    /// The amounts of work that an arc or a job may be.
    DISTANCE = "length len distance dist *lange *laenge strecke entfernung longueur longitud \
        distancia comprimento lunghezza distanza lengte afstand dlugosc длина расстояние 长度 距离 \
        距離 延長";
    AREA = "area flache superficie площадь 面积";
    VOLUME = "volume *volumen kubatur объем 体积 方量";
    PIECES = "quantity quantities qty pieces *menge stuckzahl anzahl losgrosse losgroße lotsize \
        batchsize quantite qte cantidad quantidade qtd quantita aantal ilosc antal количество 数量 \
        수량";
    /// What a whole job may be called in a unit, as in "minutes per batch".
    LOT = "job order batch lot task run section segment arc link auftrag los charge lote";
    /// Properties of a job or an arc that are neither times nor amounts of work.
    PROPERTY = "width height depth thickness diameter slope gradient elevation temperature lanes \
        floors oee efficiency yield aadt tonnage breite hohe tiefe dicke durchmesser largeur hauteur epaisseur ancho altura espesor";
    CHAINAGE = "chainage* stationing milepost bmp emp kilometrierung stationierung progressiva progresiva \
        pikietaz пикет* 桩号 測点";
    FROM = "from von ab de du desde da dal van od от с 起 起点";
    TO = "to until till through thru bis a au al ate hasta tot do до по 止 终点";
    PER = "per pro je par por na за 每";
    SHIFT = "shift schicht turno month monat mois mes смену 班";
    SPEED = "*speed velocity *geschwindigkeit vitesse velocidad velocidade velocita snelheid \
        predkosc скорость 速度";
    RATE = "rate rates productivity throughput *leistung durchsatz cadence rendement rendimiento \
        produtividade производительность 效率";
    /// Words that make a rate of an `OUTPUT`, as in "daily output".
    PERIODIC = "hourly daily weekly";
    OUTPUT = "output production capacity progress advance";
    /// Words that say which speed or length it is, and name no stage.
    QUALIFIER = "limit max maximum min average avg mean total nominal daily output production \
        capacity v";
    /// Times that are for one piece, without a word for "per".
    PIECE_TIME = "cycletime unittime piecetime takttime stuckzeit taktzeit zykluszeit smv 单件工时";
    CURRENCY = "€ $ £ ¥ eur usd gbp chf pln cny 元 руб";
    OTHER_UNIT = "% kw kwh rpm bar";
    /// What a route is weighed by, and no stage is called.
    ROUTE_WEIGHT = "travel traveltime drive driving walk walking fahrzeit reisezeit weight risk \
        delay energy fuel emission* co toll capacity traffic flow";
    VERTEX = "node vertex bus knoten* noeud sommet nodo vertice knoop wezel вершина узел 节点 \
        ノード";
    /// The place of an operation in its job's routing.
    STEP = "op operation step seq sequence position pos arbeitsgang vorgang schritt reihenfolge \
        etape operacion paso secuencia operacao operazione fase operacja операция 工序 工程";
    TIME = "time duration minutes hours seconds *zeit *dauer minuten stunden temps duree tiempo \
        duracion tempo duracao durata *tijd duur czas *tid sure waktu время длительность 时间 \
        時間 시간";
    TOTAL = "total* subtotal sum summe *summe gesamt* insgesamt totaux somme suma soma somma \
        totaal* som razem lacznie celkem soucet summa totalt yhteensa osszesen toplam jumlah \
        итого всего сумма разом 合计 总计 小计 合計 小計 總計 합계";
    /// Figures that are worked out from the times, apart from their sum.
    STATISTIC = "average avg mean median minimum maximum min max stdev std count makespan cmax \
        idle utilisation utilization mittel mittelwert durchschnitt* moyenne media promedio \
        gemiddelde srednia prumer medel ortalama среднее 平均 평균";
    /// Numbers about a job that are none of its times.
    ATTRIBUTE = "due duedate deadline release releasedate arrival priorit* prio quantity qty \
        price weight demand profit penalty ready available earliest latest tardiness lateness \
        *termin frist falligkeit freigabe *menge stuckzahl anzahl preis gewicht echeance delai \
        quantite prix poids plazo prazo cantidad quantidade priorid* precio preco peso scadenza \
        quantita prezzo aantal priorytet ilosc antal срок приоритет количество 数量 entrega \
        livraison consegna liefertermin rank rang ranking 优先级 交期 納期 優先度 수량";
    RELEASE = "release releases releasedate releasetime freigabe* liberacion liberacao rilascio \
        释放 着手可能";
    /// Words that may stand for a release date, and may as well not.
    READY = "ready readytime available availability arrival earliest bereit* verfugbar* ankunft* \
        disponible disponibilite disponibilidad disponivel llegada chegada arrivo 到达 到着";
    DUE = "due duedate deadline *termin frist fallig* echeance delai plazo prazo scadenza срок 交期 \
        納期";
    /// Words that may stand for a due date, and as well for a last stage.
    DELIVERY = "delivery deliver ship promised required needed lieferdatum lieferung livraison \
        entrega consegna";
    PRIORITY = "priorit* prio priorid* priorytet приоритет 优先级 優先度";
    /// The columns of a file of progress.
    START = "start started starts begin began begun *beginn anfang startdatum startzeit debut \
        inicio inizio начало 开始 開始";
    END = "end ended ends finish finished done completed completion ende enddatum endzeit fertig \
        fin fim fine eind einde конец окончание 结束 終了";
    ACTUAL = "actual ist real reel reelle факт 实际 実績";
    CREW = "crew team gang kolonne equipe cuadrilla equipo squadra ploeg бригада";
    CALENDAR = "calendar* kalender* calendaire* calendrier календарн*";
    /// The columns and the cells of a list of holidays.
    DATE = "date dates day ds datum tag jour fecha dia data дата 日期 日付 날짜";
    HOLIDAY = "holiday* isholiday shutdown closure *feiertag feiertage *ferien urlaub ferie feries \
        festivo festivos feriado feriados festivita feestdag* swieto праздник* 假 祝日 휴일";
    DAY_OFF = "off offday isoffday dayoff closed frei *frei geschlossen ferme chome cerrado выходн* 休";
    OBSERVED = "observed substitute lieu";
    WORKING_DAY = "working workday workdays workingday isworkday isworkingday arbeitstag* werktag* \
        ouvre ouvrable travaille laborable lavorativo util werkdag roboczy munkanap рабоч* 工作日 \
        补班 補班 上班 调班 出勤 営業日 稼働";
    /// Words that speak of a working day only where nothing else stands beside them.
    WORK = "work worked business businessday open";
    /// Words that may stand beside those without changing their sense.
    OF_A_DAY = "is a day days date dates extra added additional special makeup make up transferred \
        compensatory adjusted swapped normal regular weekend saturday sunday sat sun zusatzlicher \
        samstag jour samedi dia sabado giorno dzien день суббота перенос";
    /// A working day that ends a little sooner, as it does before a holiday in some countries.
    SHORTENED = "short shortened verkurzt* сокращ* предпраздничн*";
    /// A day of which only a part is free. Two words that follow each other are written as one.
    HALF_DAY = "halfday halbertag halbtag* demijournee mediodia mediajornada meiodia meioperiodo \
        mezzagiornata earlyclose earlyclosing 半天 半日";
    /// A holiday that not everybody keeps.
    OPTIONAL = "optional restricted floating regional regionaler facultativo facultatif optativo";
    /// Words that deny what follows them, as in "not a public holiday".
    DENIAL = "not no kein keine nicht pas nao не";
    NEGATION = "non not no nonworking kein nicht не нерабоч* 非";
    DURATION = "days duration length tage dauer jours duree dias duracion giorni дней 天数";
    REGION = "country countrycode region state province division site location land bundesland \
        pays pais";
    LAG = "lag lags timelag wait waiting wartezeit liegezeit attente espera attesa";
    SETUP = "setup setups setuptime changeover* rusten rustzeit* ruestzeit* umrust* reglage \
        attrezzaggio omstel* przezbrojenie переналадка 换型 换模 段取";
    /// The two sides of a changeover.
    EARLIER = "before previous prev predecessor preceding earlier current vorher* vorganger* \
        avant precedent* anterior 前";
    LATER = "after next successor following later nachher* nachfolger* apres suivant* siguiente \
        seguinte successiv* 后 後";
    /// A whole line of a factory, which may have setups of its own.
    PLANT = "line plant site linie anlage werk ligne linea linha";
    FAMILY = "family *familie famille familia famiglia rodzina семейство";
    COST = "cost costs price *kosten preis cout couts prix costo coste precio custo preco prezzo \
        koszt стоимость 成本 费用 費用 コスト 비용";
    /// Columns of codes and remarks.
    REMARK = "remark remarks status info memo key line type class year date note notes comment \
        comments description bemerkung kommentar datum jahr remarque commentaire annee fecha \
        observaciones observacao opmerking uwagi примечание 备注 備考";
    UNIT = "unit units uom timeunit einheit zeiteinheit unite unidad unidade unita eenheid 单位";
    /// A family or a machine that stands for all of them in a table of setups.
    ANY = "any all other others default else alle tous toutes todos todas tutti";
    /// The state of a machine before its first job, or after its last.
    IDLE = "start initial init idle none empty begin end anfang leer inicio debut";
    GEOMETRY = "geometry geom thegeom wkt wktgeom shape";

    ONE_WAY = "oneway isoneway directed isdirected unidirectional einbahn* gerichtet sensunique \
        sentidounico maounica sensounico unidireccional unidirecional eenrichting* \
        jednokierunkow* enkelriktad tekyon* yksisuuntai* jednosmer* egyiranyu* ensrettet enveis* \
        satuarah motchieu односторонн* 单向 单行 一方通行 일방통행";
    TWO_WAY = "twoway istwoway bothways bothdirections bidirectional isbidirectional bidir \
        undirected mutual ungerichtet beidseitig beiderichtungen bidirektional doublesens \
        bidirectionnel doblesentido bidireccional bidirecional maodupla doppiosenso bidirezionale \
        tweerichting* dwukierunkow* ciftyon* kaksisuuntai* obousmer* ketiranyu* duaarah haichieu \
        двусторонн* 双向 双方向 양방향";
    DIRECTION = "direction dir dirflag dirtravel traveldirection trafdir richtung fahrtrichtung \
        sens sentido senso richting rijrichting kierunek направление 方向 방향";
    /// A job's release date, due date and weight, as the literature abbreviates them.
    SYMBOL = "r d w rj dj wj ri di wi";
    SINGLE = "one single einseitig unique unico unica simple";
    BOTH = "both beide ambos ambas double doble entrambi оба";
    FORWARD = "forward forwards fwd ab ft hin hinweg vorwarts aller ida andata heen";
    BACKWARD = "reverse reversed rev backward backwards back bwd return ba tf ruck ruckweg zuruck \
        ruckwarts retour inverse vuelta volta inverso ritorno terug обратно";
    CLOSED = "closed isclosed blocked disabled inactive impassable gesperrt geschlossen ferme \
        fermee cerrado cerrada fechado fechada chiuso chiusa gesloten zamkniet* закрыт* 封闭 关闭 \
        通行止";
    OPEN = "open isopen active isactive enabled passable offen aktiv ouvert abierto aberto aperto";
    YES = "true yes y t wahr ja j vrai oui verdadero si verdadeiro sim vero waar tak prawda evet \
        kylla ano igen ya 예 да истина 是 はい";
    NO = "false no n f falsch nein faux non falso nao nee onwaar nie falsz nej nei hayir ei ne \
        nem tidak 아니오 нет ложь 否 いいえ";
}

/// A name as the lists spell its words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) words: Vec<String>,
}

impl Name {
    pub(crate) fn new(name: &str) -> Self {
        Self { words: words(name).iter().map(|word| without_accents(word)).collect() }
    }

    /// Whether the whole name is one of these words.
    pub(crate) fn is(&self, vocabulary: Vocabulary) -> bool {
        vocabulary.has(&self.words.concat())
    }

    /// Whether the name holds one of these words.
    pub(crate) fn says(&self, vocabulary: Vocabulary) -> bool {
        self.is(vocabulary) || self.words.iter().any(|word| vocabulary.has(word))
    }

    /// Whether the whole name is a word of one of these lists.
    pub(crate) fn is_any(&self, vocabularies: &[Vocabulary]) -> bool {
        vocabularies.iter().any(|&vocabulary| self.is(vocabulary))
    }

    pub(crate) fn starts_with(&self, vocabulary: Vocabulary) -> bool {
        self.words.first().is_some_and(|word| vocabulary.has(word))
    }
}

impl Vocabulary {
    pub(crate) fn has(self, word: &str) -> bool {
        /// Chinese, Japanese and Korean begin here.
        const UNSPACED: char = '\u{2e80}';
        let may_be_unspaced = !word.is_ascii();
        self.0.split_ascii_whitespace().any(|entry| {
            match (entry.strip_suffix('*'), entry.strip_prefix('*')) {
                (Some(start), _) => word.starts_with(start),
                (_, Some(end)) => word.ends_with(end),
                _ if may_be_unspaced && entry.starts_with(|c| c >= UNSPACED) => {
                    word.contains(entry)
                }
                _ => word == entry,
            }
        })
    }
}

/// Takes the accents off Latin letters. In other scripts a mark makes another letter, and stays.
pub(crate) fn without_accents(word: &str) -> String {
    const END_OF_LATIN: char = '\u{250}';
    let bare = |c: char| match c {
        'ł' => 'l',
        'ı' => 'i',
        'ø' => 'o',
        '\u{80}'..END_OF_LATIN => c.nfd().next().unwrap_or(c),
        _ => c,
    };
    word.chars().filter(|&c| c > '\u{36f}' || !is_combining_mark(c)).map(bare).collect()
}
