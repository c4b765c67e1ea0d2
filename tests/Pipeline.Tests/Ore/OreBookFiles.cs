using static RiskPipeline.Pipeline.Tests.Ore.OreXml;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>A small book in ORE's files, with made-up quotes. A test edits the files that it is about.</summary>
internal sealed class OreBookFiles
{
    public const string Master = "ore.xml";

    private static readonly string[] Tenors = ["1Y", "5Y", "10Y"];

    public OreBookFiles(params string[] trades) => Files["portfolio.xml"] = Portfolio(trades);

    public static string Swap { get; } = Trade("S", "Swap", Fixed("0.025", Rules("1Y")), Floating("EUR-EURIBOR-6M", Rules("6M")));

    public static string Forward { get; } = Trade(
        "F",
        "FxForward",
        Terms("ValueDate=2026-02-11 BoughtCurrency=EUR BoughtAmount=1000000 SoldCurrency=USD SoldAmount=1066000"));

    public Dictionary<string, string> Files { get; } = new()
    {
        [Master] = Node(
            "ORE",
            Parameters(
                "Setup",
                "asofDate=2025-02-11 inputPath=Input marketDataFile=market.txt fixingDataFile=fixings.txt "
                + "curveConfigFile=curves.xml conventionsFile=conventions.xml marketConfigFile=today.xml "
                + "portfolioFile=portfolio.xml"),
            Parameters("Markets", "pricing=default"),
            Node(
                "Analytics",
                Parameters("Analytic type='npv'", "active=Y baseCurrency=EUR"),
                Parameters("Analytic type='simulation'", "active=N simulationConfigFile=simulation.xml"),
                Parameters(
                    "Analytic type='xva'",
                    "active=N csaFile=netting.xml dvaName=US fva=Y fvaBorrowingCurve=BORROW exerciseNextBreak=N dim=N mva=N"))),
        ["market.txt"] = string.Join('\n', Market().Select(line => $"11/02/2025 {line}")),
        ["fixings.txt"] = "2024-11-11 EUR-EURIBOR-6M 0.028\n2024-11-12 EUR-EURIBOR-6M 0.0279\n2024-11-11 UKRPI 390.9",
        ["today.xml"] = Node(
            "TodaysMarket",
            Node("Configuration id='euribor'", "DiscountingCurvesId=euribor"),
            Section("DiscountingCurves", "currency", "EUR=Yield/EUR/ESTR USD=Yield/USD/USD-IN-EUR"),
            Section("DiscountingCurves", "currency", "EUR=Yield/EUR/E6 USD=Yield/USD/SOFR", id: "euribor"),
            Section("YieldCurves", "name", "BORROW=Yield/EUR/BORROW"),
            Section(
                "IndexForwardingCurves",
                "name",
                "EUR-ESTER=Yield/EUR/ESTR EUR-EURIBOR-6M=Yield/EUR/E6 EUR-EURIBOR-3M=Yield/EUR/E3 USD-SOFR=Yield/USD/SOFR"),
            Section("FxVolatilities", "pair", "EURUSD=FXVolatility/EUR/USD/FX"),
            Section("SwaptionVolatilities", "currency", "EUR=SwaptionVolatility/EUR/SW"),
            Section("CapFloorVolatilities", "currency", "EUR=CapFloorVolatility/EUR/CF"),
            Section("DefaultCurves", "name", "CLIENT=Default/EUR/HAZARD US=Default/EUR/CDS ACME=Default/EUR/CDS"),
            Section("CDSVolatilities", "name", "ACME=CDSVolatility/ACME"),
            Section("BaseCorrelations", "name", "POOL=BaseCorrelation/POOL"),
            Section("EquityCurves", "name", "SHARE=Equity/EUR/SHARE"),
            Section("EquityVolatilities", "name", "SHARE=EquityVolatility/EUR/SHARE")),
        ["curves.xml"] = Curves(),
        ["conventions.xml"] = Node(
            "Conventions",
            Node("OIS", Terms("Id=ESTR Index=EUR-ESTER SpotLag=2 PaymentLag=1 FixedDayCounter=A360")),
            Node("OIS", Terms("Id=SOFR Index=USD-SOFR SpotLag=2 PaymentLag=2 FixedDayCounter=A360")),
            Node("Swap", Terms("Id=E6 Index=EUR-EURIBOR-6M FixedCalendar=TARGET FixedFrequency=A FixedDayCounter=30/360")),
            Node("TenorBasisSwap", Terms("Id=E3 PayIndex=EUR-EURIBOR-6M ReceiveIndex=EUR-EURIBOR-3M ReceiveFrequency=6M")),
            Node("FX", Terms("Id=FX SpotDays=0 SourceCurrency=EUR TargetCurrency=USD PointsFactor=100")),
            Node("CrossCurrencyBasis", Terms("Id=XCCY FlatIndex=USD-SOFR SpreadIndex=EUR-ESTER IsResettable=true")),
            Node("Zero", Terms("Id=ZERO DayCounter=A365"))),
        ["netting.xml"] = Node(
            "NettingSetDefinitions",
            Node(
                "NettingSet",
                Terms("NettingSetId=NS ActiveCSAFlag=false"),
                Node(
                    "CSADetails",
                    Terms("Bilateral=Bilateral CSACurrency=EUR ThresholdPay=100 ThresholdReceive=200"),
                    Terms("MinimumTransferAmountReceive=20 IndependentAmount/IndependentAmountHeld=5 MarginPeriodOfRisk=2W"),
                    Terms("MinimumTransferAmountPay=10 MarginingFrequency/CallFrequency=1D ApplyInitialMargin=false")))),
        ["simulation.xml"] = Node(
            "Simulation",
            Node(
                "CrossAssetModel",
                "DomesticCcy=EUR",
                Node("Currencies", "Currency=EUR", "Currency=USD"),
                Node(
                    "InterestRateModels",
                    Node(
                        "LGM ccy='default'",
                        Terms("CalibrationType=Bootstrap Volatility/Calibrate=Y"),
                        Node("Reversion", Terms("Calibrate=N ReversionType=HullWhite InitialValue=0.02")),
                        Node("CalibrationSwaptions", "Expiries=1Y, 3Y", "Terms=9Y, 7Y"))),
                Node("InstantaneousCorrelations", "<Correlation factor1='FX:EURUSD' factor2='IR:EUR'>0.25</Correlation>"))),
    };

    /// <summary>Replaces a text, which the file must have.</summary>
    public OreBookFiles With(string file, string text, string replacement)
    {
        Assert.Contains(text, Files[file]);
        Files[file] = Files[file].Replace(text, replacement);
        return this;
    }

    public OreBookFiles WithCounterpartyRisk() => With(Master, "'active'>N<", "'active'>Y<");

    /// <summary>Writes the files to a folder as ORE lays them out, and returns the path of the master file.</summary>
    public string Write(string folder)
    {
        var input = Directory.CreateDirectory(Path.Combine(folder, "Input")).FullName;
        foreach (var (name, content) in Files)
        {
            File.WriteAllText(Path.Combine(input, name), content);
        }

        return Path.Combine(input, Master);
    }

    private static string Section(string name, string key, string entries, string id = "default") => Node(
        $"{name} id='{id}'",
        [.. entries.Split(' ').Select(entry => entry.Split('='))
            .Select(entry => $"<Entry {key}='{entry[0]}'>{entry[1]}</Entry>")]);

    private static IEnumerable<string> Market() =>
    [
        .. Tenors.SelectMany(tenor => new[]
        {
            $"IR_SWAP/RATE/EUR/ESTER/2D/1D/{tenor} 0.022", $"IR_SWAP/RATE/EUR/2D/6M/{tenor} 0.025",
            $"IR_SWAP/RATE/USD/SOFR/2D/1D/{tenor} 0.04", $"BASIS_SWAP/BASIS_SPREAD/6M/3M/EUR/{tenor} 0.001",
            $"CDS/CREDIT_SPREAD/BANK/SR/EUR/{tenor} 0.008", $"FX_OPTION/RATE_LNVOL/EUR/USD/{tenor}/ATM 0.08",
            $"SWAPTION/RATE_NVOL/EUR/{tenor}/5Y/ATM 0.007", $"CAPFLOOR/RATE_NVOL/EUR/{tenor}/6M/0/0/0.025 0.006",
        }),
        "IR_SWAP/RATE/EUR/2D/3M/5Y 0.09", "FX/RATE/EUR/USD 1.05", "FXFWD/RATE/EUR/USD/1Y 1.6",
        "CC_BASIS_SWAP/BASIS_SPREAD/USD/1D/EUR/1D/5Y -0.0012", "ZERO/YIELD_SPREAD/EUR/BORROW/A365/5Y 0.006",
        "HAZARD_RATE/RATE/X/SR/EUR/0Y 0.02", "HAZARD_RATE/RATE/X/SR/EUR/5Y 0.02", "RECOVERY_RATE/RATE/X/SR/EUR 0.3",
        "INDEX_CDS_OPTION/RATE_LNVOL/ACME/6M 0.5", "CDS_INDEX/BASE_CORRELATION/POOL/5Y/0.3 0.4", "EQUITY/PRICE/SHARE/EUR 50",
        "EQUITY_DIVIDEND/RATE/SHARE/EUR/1Y 0.02", "EQUITY_OPTION/RATE_LNVOL/SHARE/EUR/1Y/ATMF 0.3",
    ];

    private static string Curves()
    {
        static string Segment(string name, string type, string quotes, string terms) =>
            Node(name, $"Type={type}", $"Quotes/Quote={quotes}", Terms(terms));
        static string Yield(string id, string currency, string discount, params string[] segments) =>
            Node("YieldCurve", Terms($"CurveId={id} Currency={currency} DiscountCurve={discount}"), Node("Segments", segments));
        static string Curve(string section, string kind, params string[] curves) =>
            Node(section, [.. curves.Select(terms => Node(kind, Terms(terms)))]);
        const string InEuros = "DiscountCurve=ESTR SpotRate=FX/RATE/EUR/USD";
        return Node(
            "CurveConfiguration",
            Node(
                "YieldCurves",
                Yield("ESTR", "EUR", "ESTR", Segment("Simple", "OIS", "IR_SWAP/RATE/EUR/ESTER/*", "Conventions=ESTR")),
                Yield("SOFR", "USD", "SOFR", Segment("Simple", "OIS", "IR_SWAP/RATE/USD/SOFR/*", "Conventions=SOFR")),
                Yield("E6", "EUR", "ESTR", Segment("Simple", "Swap", "IR_SWAP/RATE/EUR/2D/6M/*", "Conventions=E6")),
                Yield("E3", "EUR", "ESTR", Segment("TenorBasis", "Tenor Basis Swap", "BASIS_SWAP/*", "Conventions=E3")),
                Yield(
                    "BORROW", "EUR", "", Segment("ZeroSpread", "Zero Spread", "ZERO/*", "Conventions=ZERO ReferenceCurve=ESTR")),
                Yield(
                    "USD-IN-EUR",
                    "USD",
                    "",
                    Segment("CrossCurrency", "FX Forward", "FXFWD/RATE/EUR/USD/1Y", $"Conventions=FX {InEuros}"),
                    Segment("CrossCurrency", "Cross Currency Basis Swap", "CC_BASIS_SWAP/*", $"Conventions=XCCY {InEuros}"))),
            Curve(
                "DefaultCurves",
                "DefaultCurve",
                "CurveId=HAZARD Currency=EUR Type=HazardRate Quotes/Quote=HAZARD_RATE/* RecoveryRate=RECOVERY_RATE/RATE/X/SR/EUR",
                "CurveId=CDS Currency=EUR Type=SpreadCDS Quotes/Quote=CDS/* RecoveryRate=0.4"),
            Curve("FXVolatilities", "FXVolatility", "CurveId=FX Dimension=ATM Expiries=1Y,5Y FXSpotID=FX/EUR/USD"),
            Curve("SwaptionVolatilities", "SwaptionVolatility", "CurveId=SW VolatilityType=Normal OptionTenors=* SwapTenors=5Y"),
            Curve(
                "CapFloorVolatilities",
                "CapFloorVolatility",
                "CurveId=CF VolatilityType=Normal Tenors=1Y,5Y Strikes=0.025 Index=EUR-EURIBOR-6M"),
            Curve("CDSVolatilities", "CDSVolatility", "CurveId=ACME"),
            Curve("BaseCorrelations", "BaseCorrelation", "CurveId=POOL Terms=5Y"),
            Curve(
                "EquityCurves",
                "EquityCurve",
                "CurveId=SHARE Type=DividendYield SpotQuote=EQUITY/PRICE/SHARE/EUR Quotes/Quote=EQUITY_DIVIDEND/*"),
            Curve("EquityVolatilities", "EquityVolatility", "CurveId=SHARE Dimension=ATM Expiries=1Y"));
    }
}
