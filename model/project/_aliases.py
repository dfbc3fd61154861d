"""The headers under which ERP systems and colleagues give the columns of orders and stock, the most telling first."""


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


ORDER = _names("""
    Order number, Order ID, Order code, Order ref, Order reference, Sales order, Sales order number, Sales order ID,
    Sales document, Sales document number, Sales doc, SD document, VBELN, SO, SO number, Customer order,
    Customer order number, Contract, Contract number, Contract ID, 合同号, 合同编号, 订单编号, 订单号码, 订单,
    销售订单, 销售订单号, 销售订单编号, 销售合同号, 销售凭证, 销售单号, 订货单号, 定单号, 合同, 訂單號, 訂單編號,
    合同號, Auftrag, Auftragsnummer, Auftragsnr, Verkaufsbeleg, Orders, Work order, Work order number,
    Production order, Document number, Document, 单据编号, 单据号, 单号, 生产订单, 工单号, PO, PO number,
    Purchase order
""")
CUSTOMER = _names("""
    Customer name, Sold-to party name, Sold-to name, Name of sold-to party, Client, Client name, Cust name, 客户名称,
    订货用户, 订货单位, 订货客户, 用户, 用户名称, 购货单位, 客户简称, 售达方名称, 客戶, 客戶名稱, Kunde, Sold-to party,
    Sold-to, Buyer, Account name, Cust, Customer number, Customer code, Customer ID, Customer account, KUNNR, 售达方,
    客户编码, 客户代码, Auftraggeber, Ship-to party, 收货单位, 最终用户
""")
PRODUCT = _names("""
    Product code, Product ID, Product number, Product name, Material, Material number, Material code, Material ID,
    MATNR, 品种, 产品名称, 产品代码, 产品编码, 产品编号, 品名, 品种名称, 物料, 物料号, 物料编码, 物料编号, 物料代码,
    物料名称, 存货编码, 存货名称, 產品, 品種, Produkt, Artikel, Materialnummer, Article, Article number, SKU,
    Part number, Part, Ordered item, Item code, Item name, Item number, Item ID, Item, Products, Product type,
    Material name, Material description, Product description, 物料描述, 产品类型, Grade, Steel grade, 牌号, 钢种
""")
WEIGHT = _names("""
    Open weight, Outstanding weight, Remaining weight, 未交重量, 欠交重量, Tons, Tonne, Ton, Tonnage, Metric tons,
    Order tonnes, Ordered tonnes, Order weight, Ordered weight, Net weight, Weight, Total weight, Net wt, Wt, NTGEW,
    Mass, 吨位, 订货重量, 订单重量, 合同重量, 需求重量, 库存重量, 净重, 重量, 噸數, Nettogewicht, Gewicht, Tonnen,
    Open quantity, Outstanding quantity, Remaining quantity, 未交数量, 未交量, 欠交量, 未清数量, Order quantity,
    Ordered quantity, Quantity ordered, Quantity, KWMENG, 订货量, 合同量, 订单量, 需求量, 订货数量, 订单数量, 合同数量,
    需求数量, 销售数量, 数量, 數量, Auftragsmenge, Menge, Requested quantity, Confirmed quantity, Demand
""")
STOCK_WEIGHT = _names("""
    Stock, Stock quantity, Stock weight, Opening stock, On hand, Quantity on hand, On hand quantity, Unrestricted,
    Coil weight, 库存量, 库存数量, 期初库存, 结存重量, 结存数量, 现存量, 库存, 卷重, Bestand
""")
DUE = _names("""
    Due date, Date due, Due on, Due by, Delivery due date, Requested delivery date, Req delivery date, Req deliv date,
    Req dlv date, Requested deliv date, Required delivery date, Delivery date, Deliv date, 交货日期, 交期, 合同交货期,
    要求交货期, 要求交货日期, 请求交货日期, 客户交期, 合同交期, 交货时间, 交付日期, 交貨期, 交貨日期, 需求日期,
    要货日期, VDATU, EDATU, Wunschlieferdatum, Lieferdatum, Liefertermin, Requested date, Request date, Required date,
    Date required, Required by, Need by date, Need by, Need date, Deadline, Promised date, Promise date,
    Promised delivery date, Confirmed delivery date, Planned delivery date, 计划交货日期, 计划交期, 承诺交期, 到期日,
    截止日期, Requested ship date, Ship date, Shipment date, Shipping date, Ship by, 发货日期, Delivery, Termin
""")
PRIORITY = _names("Prio, Order priority, 优先度, 优先系数, 優先級, Priorität")
WAREHOUSE = _names("""
    Warehouse code, Warehouse ID, Warehouse name, Storage location, Stor loc, SLoc, LGORT, Location, Store, Bay,
    仓库名称, 仓库编码, 仓库代码, 库区, 库房, 库别, 库位, 库存地点, 存储地点, 存储位置, 倉庫, Lager, Lagerort
""")
SINCE = _names("""
    In stock since, Arrival date, Arrival, Arrived, Received, Date received, Receipt date, Goods receipt date, GR date,
    Entry date, 入库时间, 到货日期, 到库日期, 入庫日期, Eingangsdatum, Production date, 生产日期
""")
UNIT = _names("""
    Weight unit, Unit of weight, GEWEI, 重量单位, Gewichtseinheit, Sales unit, Order unit, Quantity unit,
    Unit of measure, Unit of measurement, UoM, UM, Unit, Units, Sales UoM, Order UoM, Quantity UoM,
    Base unit of measure, Base unit, BUn, SU, VRKME, MEINS, 计量单位, 销售单位, 数量单位, 基本单位, 主计量单位, 单位,
    單位, Mengeneinheit, Einheit, ME
""")

# What follows is known in imported lists only, so that it changes the meaning of no sheet of a workbook.
LIST_ORDER = _names("""
    Sales order reference, Sales contract, Kundenauftrag, Kundenauftragsnummer, Vertriebsbeleg, Auftragsreferenz,
    Belegnummer, Beleg, Verkaufsauftrag, Vertrag, Vertragsnummer, Sales ID, 订单关联, 订单参考, 销售合同, 销售合同编号,
    Sales order name, Order name
""")
LIST_ORDER_LAST = _names("ID, Row labels, 行标签, Zeilenbeschriftungen, 编号")
LIST_CUSTOMER = _names("""
    Sell-to customer name, Kundenname, Name Auftraggeber, Debitor, Kundennummer, 客户全称, 最终用户名称, 订货用户名称
""")
LIST_PRODUCT = _names("""
    Product internal reference, Product display name, Product variant, Artikelnummer, Artikelcode, Produktnummer,
    Artikelbezeichnung, Erzeugnis, 存货, 料号, 品号, 商品编码, 商品名称
""")
LIST_WEIGHT = _names("""
    Contract weight, Required weight, Requested weight, Line weight, Item weight, Total net weight, Actual weight,
    Theoretical weight, Calculated weight, Planned weight, Estimated weight, Order tons, Order tonnage, Total tonnes,
    Total tons, Net tonnes, Net tons, Weight ordered, Tonnes ordered, 订货吨数, 合同吨数, 总重量, 总重, 总净重,
    实际重量, 实重, 理论重量, 理重, 计划重量, 销售重量, Auftragsgewicht, Bestellgewicht, Gesamtgewicht,
    Positionsgewicht, Istgewicht, Sollgewicht, Theoretisches Gewicht, Gross weight, BRGEW, 毛重, Bruttogewicht
""")
LIST_QUANTITY = _names("""
    Sales quantity, Contract quantity, Required quantity, Total quantity, Original quantity, Product UoM quantity,
    Ordered, Bestellmenge, Bestellte Menge, Bestellt, 订购数量, 订购量, 主数量
""")
LIST_DUE = _names("""
    Contract delivery date, Customer due date, Commitment date, Requested receipt date, Confirmed ship date,
    Confirmed receipt date, Schedule ship date, Scheduled ship date, Planned shipment date, Expected delivery date,
    Promised, Wunschtermin, Wunschliefertermin, Gewünschtes Lieferdatum, Bestätigter Liefertermin, Bestätigter Termin,
    Zugesagter Termin, Fälligkeitsdatum, Fälligkeit, Fällig am, Fällig, Warenausgangsdatum, Versanddatum, 合同交货日期,
    预发货日期, 计划发货日期, 预计交货日期, 承诺日期, 已承诺日期, 送货日期, Confirmed date,
    Latest delivery date, Latest due date, 最迟交货期
""")
LIST_PRIORITY = _names("Delivery priority, LPRIO, Rank, Lieferpriorität, Rang, 交货优先级, 订单优先级, 优先顺序")
LIST_SINCE = _names("""
    Production time, Production end, Production end time, Production end date, Produced, Produced on, Produced at,
    Date produced, Time of production, Date of production, Manufacturing date, Date of manufacture, Receipt time,
    生产结束时间, 生产结束时刻, 生产时间, 生产时刻, 产出时间, 产出时刻, 产出日期, 下线时间, 完工时间, 完工日期,
    入库时刻, Produktionsdatum, Produktionszeit, Produktionsende, Herstelldatum, Fertigungsdatum, Wareneingangsdatum
""")
LIST_TOLERANCE = _names("""
    Weight tolerance, Quantity tolerance, Delivery tolerance, Underdelivery tolerance, Toleranz, Mengentoleranz,
    Gewichtstoleranz, Unterlieferungstoleranz, 容差, 公差, 重量公差, 数量公差, 溢短装, 溢短装比例
""")
LIST_UNIT = _names("""
    Weight UoM, Net weight unit, Unit of measure code, Order quantity UoM, Order quantity unit, Ordered UoM, Qty unit,
    UoM code, Product UoM, Stock UoM, Verkaufsmengeneinheit, Basismengeneinheit, Maßeinheit, Einheitencode, VME, BME,
    主单位, 销售计量单位, 库存单位, 度量单位
""")
LIST_RUNNING_NUMBER = _names("Seq, Sequence, Sequence number, Sr, Row, Lfd Nr, 序号, 序號")
ITEM = _names("""
    Sales document item, Sales order item, Sales order line, Order line, Order line number, Order item number,
    Contract item, Line item, Line number, Line, Item, Item number, Itm, POSNR, Position, Positionsnummer, Pos,
    Pos number, Auftragsposition, Verkaufsbelegposition, Zeilennummer, Zeile, Idx, 行号, 订单行号, 合同行号, 订单行,
    行项目号, 项次, 项目号, 项目, 项号, 子项号, 合同子项号, 分录号, 分录行号, 明细行号, 销售凭证项目, 行號, 項次,
    SO item, SO line, SO line number, Order position, Auftragspos, 订单项, 订单行项目, 合同项次, 合同行项目, 订单项次
""")
LIST_COUNT = _names("""
    Order quantity, Ordered quantity, Quantity, Order pieces, Ordered pieces, Ordered coils, Pieces, Pcs, Coils,
    Number of coils, 订货数量, 订单数量, 数量, 件数, 卷数, 订货卷数, Auftragsmenge, Menge, Stückzahl, Anzahl
""")

# Coil lists
COIL = _names("""
    Coil number, Coil ID, Coil name, Coil code, Coil ref, Hot coil number, Piece number, Piece ID, 材料号, 卷号,
    钢卷编号, 钢卷, 热卷号, 钢卷ID, 材料编号, 鋼捲號, 鋼卷號, Coilnummer, Bundnummer, Bund, Bandnummer, Ringnummer
""")
COIL_WEIGHT = _names("""
    Coil weight, Coil net weight, Actual coil weight, Coil wt, Piece weight, Actual weight, 材料实际重量, 材料重量,
    钢卷重量, 卷重, 实际重量, 实重, Coilgewicht, Bundgewicht, Istgewicht
""")
PLAIN_WEIGHT = _names("Net weight, Weight, Net wt, Wt, Tons, Mass, 净重, 重量, 库存重量, Nettogewicht, Gewicht")
NEXT_OPERATION = _names("""
    Next op, Next line, Next process, Next unit, Next work center, Next work centre, Waiting for, 下道机组,
    下道机组代码, 下工序, 下一工序, 后工序, 下道工序代码, 下机组, Nächster Arbeitsgang, Nächste Anlage, Folgeanlage
""")
HELD = _names("""
    On hold, Hold, Hold flag, Quality hold, Blocked, 封锁标志, 封锁标记, 是否封锁, 冻结, 冻结标志, 是否冻结, Gesperrt,
    Sperrkennzeichen
""")
