/** Ways in which C++ firmware writes its records. Each defines a struct `S`, and comes with the columns that it has. */
export const CPP_IDIOMS: [source: string, columns: string][] = [
  [
    `template <int Bytes> struct Uint; template <> struct Uint<1> { using type = uint8_t; };
     template <> struct Uint<2> { using type = uint16_t; };
     template <class T, size_t N> struct Buffer { T items[N]; }; template <class T> struct Buffer<T, 0> {};
     template <class T> struct Cell { T plain; }; template <> struct Cell<bool> { int wide; };
     struct S { Uint<1>::type a; Buffer<typename Uint<2>::type, 1> b; Cell<bool> c; Cell<char> d; };`,
    'a b.items[0] c.wide d.plain',
  ],
  [
    `template <typename T> class Vector3 { public: T x, y, z;
       constexpr Vector3() : x(0), y(0), z(0) {}
       Vector3<T> &operator*=(const T n) { return *this; }
       T &operator[](uint8_t i) { return x; }
       Vector3<T> operator-(void) const;
       bool operator<(const Vector3 &) const;
       T operator()(int i) const { return x; }
       explicit operator bool() const { return true; }
       template <typename U = float> Vector3<U> as() const { return {}; }
       friend Vector3 operator+(Vector3 a, const Vector3 &b) { return a; }
       static const Vector3 zero; };
     typedef Vector3<int16_t> Vector3i;
     struct __attribute__((packed)) S { uint8_t id; Vector3i v; uint8_t ok; };`,
    'id v.x v.y v.z ok',
  ],
  [
    `template <class T, size_t M, size_t N> class Matrix { T d[M][N]{}; public: Matrix<T, M + 1, N> grown() const; };
     template <class T, size_t M> class Vector : public Matrix<T, M, 1> { public: using Base = Matrix<T, M, 1>; using Base::Base; };
     struct S { char c; Vector<float, (4 >> 1)> v; };`,
    'c v.d[0][0] v.d[1][0]',
  ],
  [
    `template <class D> struct Logged { D &self() { return static_cast<D &>(*this); } };
     struct S : Logged<S> { uint16_t a; uint8_t b; };`,
    'a b',
  ],
  [
    `template <typename T> struct Stamped; template <typename T> using Pair = Stamped<T[2]>;
     typedef Pair<uint8_t> S; template <typename T> struct Stamped { uint32_t at; T value; };`,
    'at value[0] value[1]',
  ],
  [
    `enum class Kind : uint8_t { A, B }; template <Kind K, class P> struct Entry { Kind kind = K; P payload; };
     struct Baro { float pa; }; using S = Entry<Kind::B, Baro>;`,
    'kind payload.pa',
  ],
  [
    `namespace a { namespace b { constexpr int N = 2; struct T { char c; }; } struct T { int i; }; }
     namespace short_name = a::b; constexpr int N = 5; using a::T;
     struct S { T t; short_name::T u[short_name::N]; ::a::T v; char w[::N]; };`,
    't.i u[0].c u[1].c v.i w',
  ],
  [
    `namespace log { enum Level { Info }; } namespace log { struct Line { Level level; }; }
     namespace { inline namespace v1 { typedef short tick_t; } } using namespace log;
     struct S { tick_t at; Line line; };`,
    'at line.level',
  ],
  [
    `class Imu { public: enum class State : uint8_t; struct Data; enum { AXES = 2 }; virtual void poll(); };
     class Gps { public: enum class State : uint32_t { Off }; struct Data { double lat; }; };
     enum class Imu::State : uint8_t { Off }; struct Imu::Data { int16_t v[AXES]; State state; };
     struct S { Imu::Data imu; struct Gps::Data gps; Gps::State state; };`,
    'imu.v[0] imu.v[1] imu.state gps.lat state',
  ],
  [
    `class Device { protected: static constexpr uint8_t SLOTS{2}; typedef uint16_t raw_t; };
     class Logger final : public Device { public: struct Row { raw_t v[SLOTS]; }; void (Logger::*step)(); };
     using S = Logger::Row;`,
    'v[0] v[1]',
  ],
  [
    `enum class Channel : uint8_t { X, Y, Count }; constexpr auto kName = sizeof("ab" "\\n") + 1u;
     constexpr size_t words(size_t bytes, const unsigned per) { return (bytes + per - 1) / per; }
     const uint8_t pins[] = { 1, 2, }; static const char TAG[] = "log";
     struct S { float v[static_cast<size_t>(Channel::Count)]; char name[kName]; uint8_t w[words(5, 4)];
       uint8_t p[sizeof(pins) / sizeof(pins[0])]; char tag[sizeof TAG]; char f[size_t(Channel::Y) + int{2}]; };`,
    'v[0] v[1] name w[0] w[1] p[0] p[1] tag f',
  ],
  [
    `struct Head { uint32_t at; struct { uint16_t seq; } in; };
     struct S { decltype(Head::at) at; __typeof__(((Head *)0)->in.seq) seq; char fill[16 - sizeof(Head::at) - sizeof(seq)]; };`,
    'at seq fill',
  ],
  [
    `struct Opaque; struct S { alignas(4) uint8_t a[1]{}; float b = 1.5f, c{2}; bool on : 1; int d = int(3); Opaque *p = nullptr;
       S(int n) : b{0}, d(n) {} S(const S &) = delete; [[nodiscard]] auto size() const noexcept -> size_t { return 1; }
       struct Opaque *next() const { return p; } void CRC() const {} uint8_t e; };`,
    'a[0] b c on d p e',
  ],
  [
    `struct Time { uint64_t us; uint8_t source; Time() {} }; struct Accel : Time { uint8_t range; float g; };
     struct Extra { uint16_t n; }; struct S : public Accel, private Extra { uint8_t ok; };`,
    'us source range g n ok',
  ],
  [
    `struct Head { uint8_t kind; }; struct Reading { Head head; } IMU; void f() { IMU.head.kind = 1; } typedef Reading S;`,
    'head.kind',
  ],
  [
    `extern "C" { typedef struct { enum { A, B } e; struct In { char c; } in; } T; } struct S { T::In in; char n[T::B]; };`,
    'in.c n',
  ],
];
